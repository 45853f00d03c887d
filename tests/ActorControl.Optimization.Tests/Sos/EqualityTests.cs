using ActorControl.Algebra;
using ActorControl.Optimization.Sos;
using static ActorControl.Optimization.Tests.Sos.Proofs;

namespace ActorControl.Optimization.Tests.Sos;

public class EqualityTests
{
    private static readonly Polynomial<double> Circle = (X * X) + (Y * Y) - 1.0;

    [Theory]
    [InlineData(0, 1, 2)]
    [InlineData(0, 1, 6)]
    [InlineData(3, 1, 2)]
    [InlineData(-2, 0.1, 2)]
    [InlineData(1, 5, 4)]
    [InlineData(0, 100, 2)]
    public void A_plane_is_least_on_a_circle_against_its_gradient(double centre, double radius, int degree)
    {
        var circle = (X - centre).Pow(2) + (Y * Y) - (radius * radius);

        var found = LowerBound((3.0 * X) + (4.0 * Y), zero: [circle], shape: new() { Degree = degree });

        AssertBound((3 * centre) - (5 * radius), found);
    }

    [Fact]
    public void A_multiplier_takes_either_sign()
    {
        // Neither the disc nor its outside has both bounds.
        AssertBound(1, LowerBound((X * X) + (2.0 * Y * Y), zero: [Circle]));
        AssertBound(-2, LowerBound(-(X * X) - (2.0 * Y * Y), zero: [Circle]));
    }

    [Fact]
    public void Equalities_and_inequalities_cut_out_an_arc() =>
        AssertBound(1, LowerBound(X + Y, zero: [Circle], on: [X, Y], shape: new() { Degree = 4 }));

    [Fact]
    public void A_line_and_a_sphere_meet_at_a_known_height() =>
        AssertBound(-Math.Sqrt(1 / 3.0), LowerBound(Z, zero: [Circle + (Z * Z), X - Y, Y - Z]));

    [Theory]
    [InlineData(2, 4.5225425)]
    [InlineData(4, 4)]
    public void A_pentagons_cut_has_the_Goemans_Williamson_bound_and_then_the_true_one(int degree, double top)
    {
        var sides = Enumerable.Range(0, 5).Select(Polynomial.Variable).ToArray();
        var cut = sides.Select((side, i) => 0.5 * (1.0 - (side * sides[(i + 1) % 5]))).Aggregate((a, b) => a + b);
        Polynomial<double>[] binary = [.. sides.Select(side => (side * side) - 1.0)];
        var shape = new SosShape { Degree = degree };

        var optimum = LowerBound(-cut, margin: 0, binary, shape: shape).Solution;

        Assert.Equal(SosStatus.Solved, optimum.Status);
        Assert.Equal(top, optimum.Objective, 1e-6);
        AssertBound(-top, LowerBound(-cut, zero: binary, shape: shape));
    }

    [Fact]
    public void An_equality_gets_its_multiplier_in_the_groups_that_hold_it() => AssertBound(
        -2,
        LowerBound(
            (X * Y) + (Y * Z),
            zero: [(X * X) - 1.0, (Y * Y) - 1.0, (Z * Z) - 1.0],
            shape: new() { Groups = [[0, 1], [1, 2]] }));

    [Fact]
    public void A_claim_that_fails_on_the_set_is_infeasible()
    {
        var program = new SosProgram();
        program.RequireNonNegativeWhere(X + 0.9, zero: [Circle], shape: new() { Degree = 4 });

        Assert.Equal(SosStatus.Infeasible, program.Solve().Status);
    }

    [Fact]
    public void On_an_empty_set_every_bound_holds() =>
        Assert.Equal(SosStatus.Unbounded, LowerBound(X, zero: [(X * X) + 1.0]).Solution.Status);

    [Fact]
    public void Trivial_and_repeated_equalities_change_nothing() =>
        AssertBound(-1, LowerBound(X, zero: [Circle, 0.0, 2.0 * Circle]));

    [Fact]
    public void A_proof_fails_for_another_claim_another_set_or_swapped_multipliers()
    {
        var found = LowerBound(X, zero: [Circle]);
        var proof = AssertBound(-1, found);
        var claim = found.Solution.Value(found.Above.Expression);

        Assert.Equal([Circle, -Circle], found.Above.Domain);
        Assert.False(Shows(proof, claim - 0.01, [Circle, -Circle]));
        Assert.False(Shows(proof, claim, [Circle - 0.1, 0.1 - Circle]));
        Assert.False(Shows(proof with { Multipliers = [.. proof.Multipliers.Reverse()] }, claim, [Circle, -Circle]));
    }
}
