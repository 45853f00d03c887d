using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Polytope;
using ActorControl.Models;

namespace ActorControl.Control.Tests.Polytope;

/// <summary>
/// A pendulum with a constant torque, whose basin is bounded by a saddle, and every way to cheat on its proof.
/// </summary>
public sealed class PolytopeTests
{
    private const string Pendulum = """
        subsystems.p.dynamics { x = "v", v = "3 - 10*sin(x) + 2*cos(x) - v" }
        equilibrium { x = 0.5 }
        initial { x = 1.5, v = 3 }
        design { policy = joint, min-decay-rate = 0.0001 }
        """;

    private static readonly NetworkModel Model = ModelReader.Parse(Pendulum);
    private static readonly SinusoidNetwork Network = SinusoidNetwork.Of(Model)!;
    private static readonly double[][] Path = [.. Enumerable.Range(0, 200).Select(k => new[] { 0.01 * k, 0.03 * k })];

    private static readonly ProvedSet Found =
        ProvedSet.FirstOf(new PolytopeSearch(Network, CancellationToken.None).Find([Path])!.Sets)!;

    private static readonly NetworkDesign Design = NetworkDesign.Empty(Model) with
    {
        Subsystems = Found.Design.Entries,
        Joint = Found.Design.Function,
        Decay = new(Found.Design.Rate, []),
        Floor = Rounding.Floor,
    };

    private static JointFunction Function => Design.Joint!;

    private static PolytopeProof Proof => Function.Polytope!;

    [Fact]
    public void The_proof_holds() => Assert.Equal("", Refutation(Design));

    [Fact]
    public void V_falls_at_the_rate_everywhere_in_the_set()
    {
        var (random, inside) = (new Random(1), 0);
        for (var count = 0; count < 4000; count++)
        {
            double[] at = [8 * (random.NextDouble() - 0.5), 20 * (random.NextDouble() - 0.5)];
            var x = Model.Equilibrium[0] + at[0];
            double[] rate = [at[1], 3 - (10 * Math.Sin(x)) + (2 * Math.Cos(x)) - at[1]];
            double After(double time) =>
                Found.Set.Function.ValueAt(Network, [.. at.Zip(rate, (a, b) => a + (time * b))]);
            if (Found.Set.Contains(at))
            {
                inside++;
                Assert.True((After(1e-6) - After(-1e-6)) / 2e-6 <= -Design.DecayRate * After(0));
            }
        }

        Assert.InRange(inside, 500, 3000);
    }

    [Fact]
    public void The_enclosures_hold_between_their_nodes()
    {
        var (random, sinusoids) =
            (new Random(2), Sinusoids<Interval>.Of(Network.Whole)!.Single(each => !each.Terms.IsEmpty));
        for (var count = 0; count < 20; count++)
        {
            double Next() => (2 * random.NextDouble()) - 1;
            var (low, high, a, b) = (-3.1 + (3 * Next()), 3.1 + (3 * Next()), Next(), Next());
            var mean = sinusoids.Mean([Interval.Of(a), Interval.Of(b)], low, high);
            var support = sinusoids.SecantBoxes(low, high)
                .Max(box => ((Interval.Of(a) * box[0]) + (Interval.Of(b) * box[1])).High);
            foreach (var y in Enumerable.Range(0, 400).Select(k => double.Lerp(low, high, k / 399.0)))
            {
                var (rest, end) = (Model.Equilibrium[0], Model.Equilibrium[0] + y);
                var change = (a * (Math.Sin(end) - Math.Sin(rest))) + (b * (Math.Cos(end) - Math.Cos(rest)));
                var integral = (a * (Math.Cos(rest) - Math.Cos(end) - (y * Math.Sin(rest))))
                    + (b * (Math.Sin(end) - Math.Sin(rest) - (y * Math.Cos(rest))));
                Assert.True(change / y <= support.ToDouble());
                Assert.InRange(integral / (y * y), mean.Low.ToDouble(), mean.High.ToDouble());
            }
        }
    }

    [Theory]
    [InlineData("initial.v=9", "not inside the proved set")]
    [InlineData("initial.x=6.8", "not inside the proved set")]
    [InlineData("subsystems.p.state-limit.x=[-1,2]", "pass a state-limit")]
    [InlineData("design.sampled=true", "covers no sampling")]
    [InlineData("design.min-decay-rate=0.5", "below min-decay-rate")]
    [InlineData("subsystems.p.dynamics.v=\"3 - 10*sin(x) + 2*cos(x) + 0.1*v\"", "falls at the decay rate")]
    [InlineData("subsystems.p.dynamics.v=\"3.00001 - 10*sin(x) + 2*cos(x) - v\"", "falls at the decay rate")]
    [InlineData("subsystems.p.dynamics.v=\"3 - 10*sin(x) + 2*cos(x) - v + 0.001*v^3\"", "other equations")]
    [InlineData("subsystems.p.dynamics.v=\"3 - 10*sin(2*x) + 2*cos(x) - v\"", "other equations")]
    public void It_does_not_hold_for_another_model(string change, string claim) =>
        Assert.Contains(claim, Refutation(Design, ModelReader.Parse(Pendulum, overrides: [change])));

    [Fact]
    public void It_does_not_hold_under_a_tolerance()
    {
        var uncertain = Pendulum.Replace("- v\"", "- d*v\"") + "\nparameters.d = 1\ntolerances.d = 0.5";
        Assert.Contains("or tolerance", Refutation(Design, ModelReader.Parse(uncertain)));
    }

    [Fact]
    public void A_false_claim_of_the_result_is_refuted()
    {
        NetworkDesign WithEntry(Func<SubsystemDesign, SubsystemDesign> change) =>
            Design with { Subsystems = [change(Design.Subsystems[0])] };

        Assert.Contains("falls at the decay rate", Refutation(Design with { Decay = new(2, []) }));
        Assert.Contains("floor must be positive", Refutation(Design with { Floor = 0 }));
        Assert.Contains("above its level", Refutation(Function with { Level = 1.3 * Function.Level }));
        Assert.Contains("quadratic forms", Refutation(Function with { Lyapunov = Function.Lyapunov - 1.0 }));
        Assert.Contains("not that of a term",
            Refutation(Function with { Integrals = [.. Function.Integrals, Function.Integrals[0]] }));
        Assert.Contains("stay within the bounds", Refutation(Function with { Integrals = [] }));
        Assert.Contains("ranges do not contain",
            Refutation(WithEntry(entry => entry with { Ranges = [new(0, 0, 1), entry.Ranges[1]] })));
        Assert.Contains("covers no laws", Refutation(
            WithEntry(entry => entry with { Control = [new(1, Polynomial.Variable(1), 0)] }),
            ModelReader.Parse(Pendulum, overrides: ["subsystems.p.controlled=[v]"])));
    }

    [Fact]
    public void A_false_step_of_the_proof_is_refuted()
    {
        static string Of(PolytopeProof proof) => Refutation(Function with { Polytope = proof });
        static string OfAngle(Func<Slab, Slab> change) =>
            Of(Proof with { Slabs = [Proof.Slabs[0], change(Proof.Slabs[1])] });

        Assert.Equal(["v", "x"], Proof.Slabs.Select(slab => slab.Form));
        Assert.Contains("other equations", Of(Proof with { Slabs = [Proof.Slabs[0]] }));
        Assert.Contains("positive definite", Of(Proof with { Inverse = 0.9 * Proof.Inverse }));
        Assert.Contains("range of v", Of(Proof with { Slabs = [Proof.Slabs[0] with { High = 1 }, Proof.Slabs[1]] }));
        Assert.Contains("ends of the range of x", OfAngle(slab =>
            new("x", 0.5 * slab.Low, slab.High, slab.Mean with { High = 9 }, Constraint: [0, 0, 0, 0, 0, 0])));
        Assert.Contains("must hold 0", OfAngle(slab => slab with { Low = 0.1 }));
        Assert.Contains("concave", OfAngle(slab => slab with { Constraint = [1, 0, 0, 1, 0, 1] }));
        Assert.Contains("concave", OfAngle(slab => slab with { Constraint = [9, 0, 0, -1, 3, -1] }));
        Assert.Contains("meet the constraint", OfAngle(slab => slab with { Constraint = [0.9, 0, 0, -1, 0, -1] }));
        Assert.Contains("falls at the decay rate", OfAngle(slab => slab with { Constraint = [0, 0, 0, 0, 0, 0] }));
        Assert.Contains(
            "within the bounds", OfAngle(slab => slab with { Mean = slab.Mean with { Low = slab.Mean.Middle } }));
        Assert.Contains(
            "within the bounds", OfAngle(slab => slab with { Mean = slab.Mean with { High = slab.Mean.Middle } }));
    }

    private static string Refutation(JointFunction function) => Refutation(Design with { Joint = function });

    private static string Refutation(NetworkDesign design, NetworkModel? model = null) =>
        string.Concat(DesignChecker.Check(model ?? Model, design, new()).Refutations.Select(each => each.Message));
}
