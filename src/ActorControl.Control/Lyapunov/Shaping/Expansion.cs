using ActorControl.Algebra;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// The expanding interior algorithm. It alternates between a step that reshapes V and a search for the new shape's
/// level, and keeps a shape only if its proven set has more volume. The step moves V and the multiplier together,
/// within a trust region: moving one at a time stalls well short of the largest region.
/// </summary>
internal sealed class Expansion(
    IsolatedSystem system, LevelSearch levels, FunctionFamily family, CancellationToken cancellation)
{
    // The least weights of V's top form and quadratic part on the boundary, which keep V provably definite.
    private const double LeastTop = 1e-3, LeastQuadratic = 0.02;

    // The trust region grows after a step that kept most of its promise, and shrinks after one that kept little.
    private const double FirstTrust = 0.3, GoodShare = 0.6, PoorShare = 0.2, Growth = 1.8, Shrink = 0.5;

    // The gap of a step's solve, as a share of the trust region.
    private const double StepGap = 2e-3;

    private const double MaxTrust = 0.6, MinTrust = 2e-3, LeastGain = 1e-4;
    private const int MaxRounds = 100, MinRounds = 4;

    // A solve takes time as the cube of its equations. This allows all the rounds up to about 200 of them.
    private const double Work = 1e9;

    /// <summary>The form that the highest terms of V stay above.</summary>
    public static Polynomial<double> TopFloor(IsolatedSystem system, Boundary boundary, int degree) =>
        LeastTop / system.States.Length * system.Ball(boundary.Extents, degree);

    /// <summary>The start, and then each better candidate in turn.</summary>
    public List<Candidate> From(Candidate start)
    {
        var rays = Rays.Through(start.Function, system.States);
        var found = new List<Candidate> { start };
        var boundary = new Boundary(start.Function, system.States, rays);
        var trust = FirstTrust;
        for (var round = 0;
            round < Math.Clamp(Work / Math.Pow(levels.Equations, 3), MinRounds, MaxRounds) && trust > MinTrust;
            round++)
        {
            if (Reshape(found[^1], boundary, trust) is not var (shape, promised))
            {
                trust /= 3;
                continue;
            }

            if (promised < LeastGain)
            {
                break;
            }

            var gain = 0.0;
            if (levels.Maximise(shape, start.Raised, guess: 1, least: 1 - (trust / 2)) is { } next
                && new Boundary(next.Function, system.States, rays) is var wider
                && wider.LogVolume > boundary.LogVolume)
            {
                found.Add(next);
                (gain, boundary) = (wider.LogVolume - boundary.LogVolume, wider);
            }

            var factor = gain > GoodShare * promised ? Growth : gain > PoorShare * promised ? 1 : Shrink;
            trust = Math.Min(MaxTrust, trust * factor);
        }

        return found;
    }

    // maximise the volume's first-order gain  subject to
    //   −dV/dt − σ·(1 − V₀) + σ₀·(V − V₀) ∈ SOS,  σ ∈ SOS     (σ·V linearised about the last proof)
    //   (1 − trust)·V₀ + trust·floor ≤ V ≤ (1 + trust)·V₀.
    private (Polynomial<Rational> Shape, double Gain)? Reshape(Candidate last, Boundary boundary, double trust)
    {
        var coordinates = Coordinates.Within(last.Function, system.States, 1);
        var program = new SosProgram();
        var unknown = family.Declare(program, coordinates);
        var (current, fall) = (coordinates.ToScaled(last.Function), coordinates.ToScaled(system.Fall(last.Function)));
        var change = unknown.Function - current;

        program.RequireNonNegative(
            1 / fall.LargestCoefficient() * (unknown.Fall + (change * coordinates.ToScaled(last.Multiplier))),
            [1.0 - current],
            FallProgram.Shape(current, fall, last.Raised));
        program.RequireNonNegative((trust * (current - coordinates.ToScaled(Floor(boundary)))) + change);
        program.RequireNonNegative((trust * current) - change);
        if (system.Linear.IsStable)
        {
            var surplus = (unknown.Fall - (system.LeastDecay * unknown.Function)).Apply(QuadraticForm.PartOf);
            program.RequireNonNegative(1 / QuadraticForm.PartOf(fall).LargestCoefficient() * surplus);
        }

        if (boundary.Extents.Zip(levels.Cap).Any(pair => pair.First > pair.Second / 10))
        {
            program.RequireNonNegative(unknown.Function - 1, [coordinates.ToScaled(levels.CapFunction) - 1.0]);
        }

        var gain = unknown.Measure(boundary.Growth) - boundary.Growth(last.Function);
        var solution = program.Minimize(-gain, new InteriorGap(0, trust * StepGap), cancellation);
        return solution.Status == SosStatus.Solved ? (unknown.ShapeIn(solution), solution.Number(gain)) : null;
    }

    // Holds the lowest and highest forms away from singular, as a design needs them to be.
    private Polynomial<double> Floor(Boundary boundary) => family.Degree == 2
        ? Polynomial<double>.Zero
        : (LeastQuadratic / system.States.Length * system.Ball(boundary.Extents))
            + TopFloor(system, boundary, family.Degree);
}
