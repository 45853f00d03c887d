namespace ActorControl.Grids.Flow;

/// <summary>The bus admittance matrix Y, for which the currents into the network are Y·V.</summary>
internal static class Admittance
{
    public static IEnumerable<Entry<Complex>> Of(ImmutableArray<Bus> buses, ImmutableArray<Branch> branches) =>
        buses.Select((bus, k) => new Entry<Complex>(k, k, bus.Shunt)).Concat(branches.SelectMany(Of));

    private static Entry<Complex>[] Of(Branch branch)
    {
        var (series, ratio) = (1 / branch.Impedance, Complex.FromPolarCoordinates(branch.Tap, branch.Shift));
        return
        [
            new(branch.From, branch.From, (series / (branch.Tap * branch.Tap)) + branch.FromShunt),
            new(branch.From, branch.To, -series / Complex.Conjugate(ratio)),
            new(branch.To, branch.From, -series / ratio),
            new(branch.To, branch.To, series + branch.ToShunt),
        ];
    }
}
