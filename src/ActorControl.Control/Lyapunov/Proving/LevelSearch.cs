using ActorControl.Algebra;

namespace ActorControl.Control.Lyapunov;

/// <summary>Scales functions of fixed shape to their largest provable level within a cap.</summary>
/// <param name="system">The equations.</param>
/// <param name="cap">The semi-axes of the ellipsoid that a region must stay in.</param>
/// <param name="cancellation">Stops the solver.</param>
internal sealed class LevelSearch(IsolatedSystem system, ImmutableArray<double> cap, CancellationToken cancellation)
{
    // While no level is proved: the sampled bound is usually nearly right, and otherwise may be far off.
    private const double FirstRetreat = 0.99, LaterRetreat = 0.7;

    private const double Tolerance = 2e-4;
    private const int MaxSolves = 24;

    public ImmutableArray<double> Cap => cap;

    /// <summary>The quadratic that is 1 on the cap.</summary>
    public Polynomial<double> CapFunction { get; } = system.Ball(cap);

    /// <summary>The number of equations in the latest program.</summary>
    public int Equations { get; private set; }

    /// <summary>A level that no proof can exceed.</summary>
    public double Bound(Polynomial<double> function)
    {
        var sampled = LevelBound.Of(function, system.Fall(function), CapFunction, system.States);
        return function.Degree == 2 && QuadraticForm.Axes(QuadraticForm.MatrixOf(function, system.States)) is { } axes
            ? Math.Min(sampled,
                1 / axes.TransposeThisAndMultiply(QuadraticForm.MatrixOf(CapFunction, system.States) * axes).L2Norm())
            : sampled;
    }

    /// <summary>
    /// The shape divided by its largest level, by Newton's method inside a bracket; null if no level is proved.
    /// </summary>
    /// <param name="shape">V, at any scale.</param>
    /// <param name="raised">By how much to raise the multiplier's degree.</param>
    /// <param name="guess">The level to try first.</param>
    /// <param name="least">A level below which the answer is of no use.</param>
    public Candidate? Maximise(
        Polynomial<Rational> shape, int raised, double guess = double.PositiveInfinity, double least = 0)
    {
        Candidate? best = null;
        var (low, high) = (least, Bound(shape.ToDouble()));
        var level = Math.Min(guess, high * (1 - (Tolerance / 2)));
        for (var solve = 0; solve < MaxSolves && double.IsNormal(level) && low < high * (1 - Tolerance); solve++)
        {
            var scaled = ExactShape.Scale(shape, 1 / level);
            (var found, var critical, Equations) = FallProgram.WithinUnitLevel(system, scaled, raised, cancellation);
            (best, low, high) = found is null ? (best, low, level) : (found, level, high);
            if (found is not null && Math.Abs(critical - 1) < Tolerance)
            {
                break;
            }

            // Newton's method gets every step at first, and later every other one, so that the bracket always closes.
            var newton = Math.Min(level * critical, high) * (1 - (Tolerance / 2));
            var isUseful = newton > low && (found is not null || critical < 1) && (solve < 5 || solve % 2 == 0);
            var retreat = solve == 0 ? FirstRetreat : Math.Pow(LaterRetreat, solve);
            level = isUseful ? newton : low > 0 ? Math.Sqrt(low * high) : high * retreat;
        }

        return best;
    }
}
