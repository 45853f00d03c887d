using System.Text.RegularExpressions;
using static ActorControl.Grids.Tests.Given;

namespace ActorControl.Grids.Tests;

public sealed class PowerFlowTests
{
    /// <summary>Bus 3 at 115 kV, with an impedance of 2 + 0j pu for its load.</summary>
    private const string Third = "3, 'C', 115", Resistor = "3, '1', 1, 1, 1, 0, 0, 0, 0, 50, 0";

    [Fact]
    public void From_flat_voltages_the_nine_bus_grid_gets_its_published_flow()
    {
        var flat = Regex.Replace(NineBus, @"(?<=230\.00,  1,    1,    \d,    1,)[^,]*,[^,]*,", "1, 0,");
        Assert.NotEqual(NineBus, flat);
        var grid = Read(flat, NineMachines);
        AssertNear(Complex.FromPolarCoordinates(0.99563, double.DegreesToRadians(-3.9888)), grid.VoltageAt(5), 2e-5);
        AssertNear(new(0.71641, 0.27046), grid.Case.Generators[0].Power, 2e-5);
        Assert.Equal([1.0566, 1.0502, 1.017], grid.Machines.Select(machine => Math.Round(machine.Voltage, 4)));
    }

    // The same transformer: ratios 1.05 and 0.98, Z = 0.003 + 0.04j on 200 MVA, and Y = 0.0006 − 0.0008j there.
    [Theory]
    [InlineData("1, 1, 1, 0.0012, -0.0016", "0.0015, 0.02", "1.05", "0.98")]
    [InlineData("2, 2, 1, 0.0012, -0.0016", "0.003, 0.04, 200", "241.5", "112.7")]
    [InlineData("3, 2, 1, 0.0012, -0.0016", "0.003, 0.04, 200", "1, 241.5", "0.98, 0")]
    [InlineData("1, 3, 2, 120000, 0.001", "600000, 0.04011234224026316, 200", "1.05", "0.98")]
    public void Every_code_gives_the_same_transformer(string codes, string impedance, string first, string second)
    {
        var grid = Read(Raw(Third, Resistor, transformers: $"1, 3, 0, '1', {codes}\n{impedance}\n{first}\n{second}"));
        var (load, series) = (2 / (0.98 * 0.98), new Complex(0.0015, 0.02));
        var current = 1 / 1.05 / (series + load);
        AssertNear(0.98 * load * current, grid.VoltageAt(3));
        var intoLine = new Complex(-0.8, (1 - Math.Sqrt(1 - (0.16 * 0.16))) / 0.2);
        AssertNear(intoLine + Complex.Conjugate((current / 1.05) + new Complex(0.0012, -0.0016)),
            grid.Case.Generators[0].Power);
    }

    [Theory]
    [InlineData(1, 0.1 + 0.25)]
    [InlineData(2, 0.1 + 0.25)]
    [InlineData(3, null)]
    public void Three_windings_meet_at_a_star_point(int status, double? reactance)
    {
        // Winding 2 feeds nothing, so only X3-1 lies between the slack bus and the load.
        var record =
            $"1, 4, 3, '1', 1, 2, 1, 0, 0, 2, '', {status}\n0, 0.3, 200, 0, 0.15, 50, 0, 0.35, 100\n1\n1\n1, 0, -30";
        var grid = Read(Raw($"{Third}\n4, 'D', 20", Resistor, transformers: record));
        Assert.Equal((status != 3, status != 2), (grid.Case.Find(3) is not null, grid.Case.Find(4) is not null));
        if (reactance is { } x)
        {
            AssertNear(2 / new Complex(2, x) * Complex.FromPolarCoordinates(1, -Math.PI / 6), grid.VoltageAt(3));
        }
    }

    [Fact]
    public void Each_kind_of_load_follows_the_voltage_by_its_own_power()
    {
        var grid = Read(Raw(Third, "3, '1', 1, 1, 1, 10, 1, 20, 2, 30, -4", lines: "1, 3, '1', 0.1, 0.5"));
        var (voltage, size) = (grid.VoltageAt(3), grid.VoltageAt(3).Magnitude);
        var drawn = new Complex(0.1, 0.01) + (size * new Complex(0.2, 0.02)) + (size * size * new Complex(0.3, 0.04));
        AssertNear(drawn, voltage * Complex.Conjugate((1 - voltage) / new Complex(0.1, 0.5)));
    }

    [Fact]
    public void Generators_at_one_bus_share_a_difference_by_their_ratings()
    {
        var generators = Read(Raw(generators: "1, '2', 20, 0, 0, 0, 1, 0, 300")).Case.Generators;
        Assert.Equal([-0.25, 0.8, -0.55], generators.Select(generator => Math.Round(generator.Power.Real, 9)));
    }
}
