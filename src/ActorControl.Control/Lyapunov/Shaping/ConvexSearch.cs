using ActorControl.Algebra;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// Seeks a V that falls on a set fixed beforehand, which is a convex problem. The set is the whole space, or a ball
/// when the Jacobian gives no function to start from.
/// </summary>
internal sealed class ConvexSearch(IsolatedSystem system, CancellationToken cancellation)
{
    // A ceiling outside this range comes from a solve that broke down.
    private const double LeastCeiling = 0.1, MaxCeiling = 1e9;

    // The function is only a start, so the solve stops far inside the cone.
    private static readonly InteriorGap Gap = new(0.1, 1e-3);

    private const int MaxReductions = 4;

    private static readonly double[] Radii = [1, 0.2, 0.03];
    private static readonly double[] SharesOfBestDecay = [0.8, 0.4, 0.1];
    private static readonly double[] Negligible = [1e-6, 1e-3];

    /// <summary>
    /// A V of this degree that falls everywhere, as fast and as round as can be had; null if none is found.
    /// </summary>
    public Candidate? Global(int degree)
    {
        Candidate? Prove(Polynomial<Rational> shape) => FallProgram.Everywhere(system, shape, cancellation);

        var even = FunctionFamily.Of(system, degree).WithoutOddTops();
        if (!even.ConfinesEveryState()
            || SteepOrFlat(even, new(system.Scales, system.LeastDecay, IsLocal: false), Prove) is not var (any, family))
        {
            return null;
        }

        var better =
            from share in system.Linear.IsStable ? SharesOfBestDecay : []
            from sizes in (ImmutableArray<double>[])[system.LinearScales, system.Scales]
            let solved = Solve(
                family, new(sizes, Math.Max(system.LeastDecay, share * system.Linear.BestDecay), IsLocal: false))
            select solved is null ? null : Prove(solved.Shape);
        return better.FirstOrDefault(found => found is not null) ?? any;
    }

    /// <summary>
    /// A V of this degree that falls near the equilibrium, and a family in which its like can be found.
    /// </summary>
    public (Candidate Found, FunctionFamily Family)? Local(int degree, LevelSearch levels) => Radii
        .Select(radius => SteepOrFlat(
            FunctionFamily.Of(system, degree),
            new([.. system.Scales.Select(scale => radius * scale)], 0, IsLocal: true),
            shape => levels.Maximise(shape, raised: 0)))
        .FirstOrDefault(result => result is not null);

    private static Monomial[] Vanishing(
        SosExpression expression, SosSolution solution, double share, Coordinates coordinates)
    {
        var value = solution.Value(expression);
        var largest = expression.Parts.Max(
            part => Math.Abs(solution.Number(new(Polynomial<double>.Zero, [(part.Unknown, 1.0)]))));
        return
        [
            .. expression.Parts.SelectMany(part => part.Factor.Terms)
                .Where(term => Math.Abs(value[term.Monomial]) < share * largest * Math.Abs(term.Coefficient))
                .Select(term => coordinates.ToModel(Polynomial<double>.Of(term.Monomial, 1)).Terms[0].Monomial)
                .Distinct(),
        ];
    }

    // Where the Jacobian does not decide, the only functions may be those that have no square of some state.
    private (Candidate Found, FunctionFamily Family)? SteepOrFlat(
        FunctionFamily family, Aim aim, Func<Polynomial<Rational>, Candidate?> prove) =>
        Reduce(family, aim, prove)
        ?? (family.Degree > 2 && !system.Linear.IsStable ? Reduce(family, aim with { IsFlat = true }, prove) : null);

    // Σ_k Σ_p c_kp·z_k^2p, with c_kp ≥ 0 and Σ_p c_kp ≥ 1 for each state k.
    private static SosExpression FlatFloor(SosProgram program, Coordinates coordinates, int degree) =>
        SosExpression.Sum(coordinates.Variables.Select(variable =>
        {
            SosExpression[] weights = [.. Enumerable.Range(0, degree / 2).Select(_ => program.NewNonNegative())];
            program.RequireAtMost(-SosExpression.Sum(weights), -1);
            var state = Polynomial<double>.Variable(variable);
            return SosExpression.Sum(weights.Select((weight, p) => weight * state.Pow(2 * (p + 1))));
        }).ToList());

    // Facial reduction. Where terms have to cancel, the solver only makes them small, and that is no proof.
    // So the family is narrowed to the functions in which they cancel exactly, and the program is solved again.
    private (Candidate Found, FunctionFamily Family)? Reduce(
        FunctionFamily family, Aim aim, Func<Polynomial<Rational>, Candidate?> prove)
    {
        for (var round = 0; round <= MaxReductions && Solve(family, aim) is { } solved; round++)
        {
            if (prove(solved.Shape) is { } found)
            {
                return (found, family);
            }

            if (Negligible.Select(solved.Narrowed).FirstOrDefault(narrowed =>
                narrowed.Dimension < family.Dimension) is not { Dimension: > 0 } next)
            {
                break;
            }

            family = next;
        }

        return null;
    }

    // minimise t  subject to  |z|² ≤ V ≤ t·(|z|² + |z|^degree),  and  −dV/dt ≥ decay·(V's quadratic part) on the set.
    private Solved? Solve(FunctionFamily family, Aim aim)
    {
        var coordinates = new Coordinates(system.States, aim.Sizes);
        var program = new SosProgram();
        var unknown = family.Declare(program, coordinates);
        var ceiling = program.NewNonNegative();
        var ball = coordinates.ToScaled(system.Ball(aim.Sizes));
        var speed = system.Field.Select((rate, k) =>
            coordinates.RateToScaled(rate, system.States[k]).LargestCoefficient()).Max();
        var surplus = unknown.Fall - (aim.Decay * unknown.Function.Apply(QuadraticForm.PartOf));
        if (!double.IsNormal(speed))
        {
            return null;
        }

        var floor = aim.IsFlat ? FlatFloor(program, coordinates, family.Degree) : ball;
        program.RequireNonNegative(unknown.Function - floor);
        program.RequireNonNegative((ceiling * (ball + ball.Pow(family.Degree / 2))) - unknown.Function);
        var degree = aim.IsLocal ? surplus.Degree + 1 : 0;
        program.RequireNonNegative(1 / speed * surplus, aim.IsLocal ? [1.0 - ball] : [], new() { Degree = degree });
        var solution = program.Minimize(ceiling, Gap, cancellation);
        return solution.Status is SosStatus.Solved or SosStatus.Undecided
            && solution.Objective is > LeastCeiling and < MaxCeiling
            ? new(unknown.ShapeIn(solution), share => family.Without(
                Vanishing(unknown.Function, solution, share, coordinates),
                Vanishing(unknown.Fall, solution, share, coordinates)))
            : null;
    }

    /// <summary>The sizes that make up z, the decay to reach, and whether only |z| ≤ 1 counts.</summary>
    private sealed record Aim(ImmutableArray<double> Sizes, double Decay, bool IsLocal)
    {
        /// <summary>Whether any even power of a state may stand for its square in the lower bound on V.</summary>
        public bool IsFlat { get; init; }
    }

    /// <summary>
    /// A solution, and the family without the terms that are below a given share of their possible size in it.
    /// </summary>
    private sealed record Solved(Polynomial<Rational> Shape, Func<double, FunctionFamily> Narrowed);
}
