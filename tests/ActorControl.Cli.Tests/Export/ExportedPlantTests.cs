using System.Globalization;
using ActorControl.Reporting;
using ActorControl.Tests;
using static System.Math;

namespace ActorControl.Cli.Tests.Export;

[Collection(nameof(Examples))]
public sealed class ExportedPlantTests(Examples examples)
{
    private const string LargestDifference = """
        import sys
        import numpy
        from scipy.integrate import solve_ivp
        from controller import STATES, controller, plant

        table = numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=1, encoding="utf-8")
        times, states = table[:, 0], table[:, 1:]
        assert len(times) > 10 and numpy.abs(states[-1] - states[0]).max() > 0.1
        solution = solve_ivp(
            lambda t, state: plant(t, state, controller(state)),
            (0, times[-1]), states[0], t_eval=times, rtol=1e-11, atol=1e-12)
        print(numpy.abs(solution.y.T - states).max())
        """;

    [SciPyTheory]
    [InlineData("names")]
    [InlineData("cubic")]
    public async Task SciPy_reproduces_the_closed_loop(string name)
    {
        var example = await examples[name];
        using var folder = new Scratch();
        example.Verification.Export(ControllerLanguage.Python, folder.Root);

        var simulated = Path.Combine(example.Folder, "closed-loop.csv");
        var difference = await Tool.SciPy.Run(folder.Root, "-c", LargestDifference, simulated);

        Assert.InRange(double.Parse(difference, CultureInfo.InvariantCulture), 0, 1e-6);
    }

    [PythonFact]
    public async Task Every_function_and_operator_keeps_its_meaning()
    {
        static double Rate(double x, double u)
        {
            var circular = Sin(x) - Cos(x) + (Tan(x) * Atan(-x));
            var hyperbolic = (Tanh(x) / (2 + Tanh(x))) - Exp(-x) + Log(2 + x);
            var powers = Pow(x - 2, 3) - Pow(2 - x, -2) - (x * x) + Cbrt(2 + x) + Pow(2 + x, PI) + Pow(3 - x, -0.5);
            var kinks = Abs(x - 0.1) + (Abs(x) * Max(-0.5, x));
            return (0.01 * (circular + hyperbolic + powers - kinks)) + ((2 + x) * u);
        }

        var rates = await ExportedCode.InPython<double[]>(
            await examples["functions"], "plant(0, [-0.7], [0]) + plant(0, [0.4], [3])");

        Assert.Equal(Rate(-0.7, 0), rates[0], 1e-14);
        Assert.Equal(Rate(0.4, 3), rates[1], 1e-14);
    }

    [PythonFact]
    public async Task Beyond_a_domain_the_rates_are_NaN()
    {
        var areNaN = await ExportedCode.InPython<bool[]>(
            await examples["functions"], "[math.isnan(plant(0, [x], [0])[0]) for x in (1, -3, 2, 1e300)]");

        Assert.Equal([false, true, true, true], areNaN);
    }

    [PythonFact]
    public async Task A_sum_too_long_for_Pythons_compiler_is_split()
    {
        using var folder = new Scratch();
        var sum = string.Concat(Enumerable.Repeat(" - x", 5000));
        var nest = Enumerable.Range(0, 90).Aggregate("x", (inner, _) => $"x - ({inner})");
        var model = folder.Write("long.conf", $"subsystems.a.dynamics.x = \"{nest}{sum}\"");
        var example = await Example.Run(model, folder["result"], "design");

        var rates = await ExportedCode.InPython<double[]>(example, "plant(0, [2], [])");

        Assert.Equal([-9998], rates);
    }

    [PythonFact]
    public async Task A_network_too_large_to_keep_its_equations_as_written_has_a_plant_too()
    {
        using var folder = new Scratch();
        var subsystems = Enumerable.Range(0, 1001).Select(k => $"subsystems.s{k}.dynamics.x{k} = \"3*({k} - x{k})\"");
        var model = folder.Write("large.conf", string.Join('\n', subsystems));
        var example = await Example.Run(model, folder["result"], "design");

        var rates = await ExportedCode.InPython<double[]>(example, "plant(0, [1]*1001, [])");

        Assert.Equal(Enumerable.Range(0, 1001).Select(k => 3.0 * (k - 1)), rates);
    }
}
