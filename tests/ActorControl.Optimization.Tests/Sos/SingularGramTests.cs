using ActorControl.Algebra;
using ActorControl.Optimization.Sos;
using static ActorControl.Optimization.Tests.Sos.Proofs;

namespace ActorControl.Optimization.Tests.Sos;

public class SingularGramTests
{
    // Each is a sum of squares with a zero, and stays small along some curve to infinity or in its highest terms.
    private static readonly Dictionary<string, Polynomial<double>> Valleys = new()
    {
        ["difference"] = (X - Y).Pow(2),
        ["weighted"] = 0.7 * (X - (2.0 * Y)).Pow(2),
        ["shifted"] = ((3.0 * X) - (7.0 * Y) + 2.0).Pow(2),
        ["steep"] = 1000.0 * (X - (1 / 64.0 * Y)).Pow(2),
        ["quartic"] = (X - Y).Pow(4),
        ["two planes"] = (X + (3.0 * Y)).Pow(2) + (5.0 * (Y - Z).Pow(2)),
        ["Rosenbrock"] = (100.0 * (Y - (X * X)).Pow(2)) + (1.0 - X).Pow(2),
        ["hyperbola"] = ((X * X) - (2.0 * Y * Y) - 1.0).Pow(2),
        ["chain"] = (X - Y).Pow(4) + (Y - Z).Pow(4) + (X - Z).Pow(2),
    };

    public static TheoryData<string> Names => [.. Valleys.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_floor_of_a_valley_is_proved_and_nothing_above_it(string name)
    {
        var proof = AssertBound(1, LowerBound(Valleys[name] + 1.0));

        Assert.False(Shows(proof, Valleys[name] - 1e-9, []));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void With_no_margin_the_floor_of_a_valley_is_found(string name)
    {
        var (solution, _) = LowerBound(Valleys[name] + 1.0, margin: 0);

        Assert.Equal(SosStatus.Solved, solution.Status);
        Assert.Equal(-1, solution.Objective, 1e-4);
    }

    [Fact]
    public void A_valley_is_proved_on_a_domain() =>
        AssertBound(-1, LowerBound((X - Y).Pow(2) + Z, on: [1.0 - (Z * Z)]));

    [Fact]
    public void A_valley_is_proved_with_an_equality() =>
        AssertBound(-1, LowerBound((X - Y).Pow(2) + Z, zero: [1.0 - (Z * Z)]));

    [Fact]
    public void A_valley_that_falls_ever_so_little_has_no_bound()
    {
        var (solution, above) = LowerBound((X - Y).Pow(2) - (1e-14 * Y * Y) + 1.0);

        Assert.NotEqual(SosStatus.Solved, solution.Status);
        Assert.Null(solution.Prove(above));
    }
}
