namespace ActorControl.Grids;

/// <summary>Bounds that keep time and memory finite. The manual lists them.</summary>
internal static class GridLimits
{
    public const int FileBytes = 64 << 20;

    public const int FieldsPerRecord = 2_000;

    public const int Buses = 20_000;

    /// <summary>Applies to branches, to generators, and to the rows of a MATPOWER table.</summary>
    public const int Devices = 100_000;

    /// <summary>The reduced network is dense, so its size grows with the square of this.</summary>
    public const int Machines = 1_000;

    /// <summary>
    /// The most machines for a proof in the classical model, whose work grows with their sixth power.
    /// </summary>
    public const int ProvedMachines = 12;

    /// <summary>The most buses and machines together for a proof in the network-preserving model.</summary>
    public const int ProvedNodes = 200;

    /// <summary>Far above any real value, and small enough that products of a few cannot overflow.</summary>
    public const double Magnitude = 1e12;
}
