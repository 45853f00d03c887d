using ActorControl.Models;
using ActorControl.Models.Text;

namespace ActorControl.Grids.Tests;

/// <summary>Small cases, and ways to read them.</summary>
internal static class Given
{
    /// <summary>A machine with H = 5 s and X'd = 0.3 pu at bus 2, and an infinite bus at bus 1.</summary>
    public const string OneMachine = "1 'GENCLS' 1 0 0 /\n2 'GENCLS' 1 5 0 /\n";

    public const string Matpower = """
        function mpc = two  % it's small
        mpc.version = '2';
        mpc.baseMVA = 100;
        mpc.bus = [
          1 3  0  0 0 0 1 1 0 230 1 1.1 0.9;
          2 2  0  0 0 0 1 1 0 230 1 1.1 0.9;
          3 1 50 10 0 5 1 1 0 230 1 1.1 0.9;
        ];
        mpc.gen = [1, 0, 0, Inf, -Inf, 1, 100, 1; 2, 80, 0, Inf, -Inf, 1, ...
          100, 1];
        mpc.branch = [
          1 2 0    0.2 0   0 0 0 0    0 1
          2 3 0.01 0.1 0.2 0 0 0 0    0 1
          1 3 0    0.1 0   0 0 0 1.05 3 1
          1 3 0    0.1 0   0 0 0 0    0 0
        ];
        """;

    public static string NineBus { get; } = File.ReadAllText("samples/ieee-9/IEEE9.raw");

    public static string NineMachines { get; } = File.ReadAllText("samples/ieee-9/ieee9_PM.dyr");

    /// <summary>Bus 2 sends 80 MW to the slack bus 1 over 0.2 pu. The arguments are further records.</summary>
    public static string Raw(
        string buses = "",
        string loads = "",
        string generators = "",
        string lines = "",
        string transformers = "",
        string rest = "") => $"""
        0, 100, 33, 0, 0, 60
        a title
        another

        1, 'A', 230, 3
        2, 'B', 230, 2
        {buses}
        0
        {loads}
        0
        0
        1, '1', 0, 0, 999, -999, 1, 0, 100, 0, 0
        2, '1', 80, 0, 999, -999, 1, 0, 100, 0, 0.3
        {generators}
        0
        1, 2, '1', 0, 0.2
        {lines}
        0
        {transformers}
        0
        {rest}
        Q
        """;

    public static Grid Read(string text, string? dyr = null, GridOptions? options = null) =>
        Grid.Read(
            "case", new SourceText("case", text), dyr is null ? null : new SourceText("dyr", dyr), options ?? new());

    public static string Refusal(string text, string? dyr = null, GridOptions? options = null) =>
        Assert.Throws<InputException>(() => new GridImport().Write(Read(text, dyr, options))).Message;

    public static ClearingResult Study(Grid grid, bool proves = false, int threads = 1) =>
        new ClearingStudy(grid, new ParallelOptions { MaxDegreeOfParallelism = threads }).Run(proves);

    public static Complex VoltageAt(this Grid grid, int number)
    {
        var bus = grid.Case.Buses[grid.Case.Find(number)!.Value];
        return Complex.FromPolarCoordinates(bus.Magnitude, bus.Angle);
    }

    public static void AssertNear(Complex expected, Complex actual, double within = 1e-9) =>
        Assert.True((expected - actual).Magnitude <= within, $"expected {expected}, got {actual}");
}
