using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Lyapunov;

/// <summary>A function with evidence that it falls, which has not had the exact check yet.</summary>
/// <param name="Function">V.</param>
/// <param name="Proof">That −dV/dt is positive definite on V ≤ 1, or everywhere.</param>
/// <param name="Multiplier">The σ of that proof, in the model's units.</param>
/// <param name="Raised">By how much σ's degree exceeds the least that could work.</param>
internal sealed record Candidate(
    Polynomial<double> Function, DefinitenessProof Proof, Polynomial<double> Multiplier, int Raised)
{
    public bool IsGlobal => Proof.Proof.Multipliers.IsEmpty;
}

/// <summary>What one solve says about V ≤ 1.</summary>
/// <param name="Found">The evidence, if V falls there.</param>
/// <param name="Critical">
/// Newton's estimate of the largest level that can be proved; NaN if the solve gave none.
/// </param>
/// <param name="Equations">The size of the program.</param>
internal sealed record FallAttempt(Candidate? Found, double Critical, int Equations);

/// <summary>Seeks the proof that one fixed V falls.</summary>
internal static class FallProgram
{
    private static readonly InteriorGap Gap = new(0.1, 1e-9);

    // The floors that are tried for a quadratic fall, as shares of its diagonal. A high one covers larger residuals.
    private static readonly double[] FloorShares = [1e-1, 1e-3, 1e-5, 1e-7, 1e-9, 1e-11, 1e-13];

    /// <summary>
    /// The degree of the identity that proves the fall of a V, with the multiplier raised by so much.
    /// </summary>
    public static SosShape Shape(Polynomial<double> function, Polynomial<double> fall, int raised) =>
        new() { Degree = Math.Max(fall.Degree + (fall.Degree % 2), function.Degree + fall.MinDegree) + raised };

    public static FallAttempt WithinUnitLevel(
        IsolatedSystem system, Polynomial<double> function, int raised, CancellationToken cancellation) =>
        Solve(system, function, raised, cancellation);

    /// <summary>The evidence that V falls in the whole space, for V scaled to the states' typical sizes.</summary>
    public static Candidate? Everywhere(
        IsolatedSystem system, Polynomial<Rational> shape, CancellationToken cancellation)
    {
        var function = ExactShape.Scale(shape, system.TypicalFactor(shape.ToDouble()));
        if (system.Fall(function) is not { MinDegree: 2, Degree: 2 } form)
        {
            return Solve(system, function, raised: null, cancellation).Found;
        }

        var proofs = FloorShares.Select(share => Positivity.ProveQuadratic(form, system.States, share));
        return proofs.FirstOrDefault(proof => proof is not null) is { } found
            ? new Candidate(function, found, Multiplier: 0.0, Raised: 0)
            : null;
    }

    // maximise t  subject to  −dV/dt − t·(its lowest powers) − σ·(1 − V) ∈ SOS,  σ ∈ SOS.
    // A free t keeps the program feasible at any level, so its sign is the verdict and its slope points to the best
    // level.
    private static FallAttempt Solve(
        IsolatedSystem system, Polynomial<double> function, int? raised, CancellationToken cancellation)
    {
        var fall = system.Fall(function);
        var coordinates = raised is null
            ? new Coordinates(system.States, system.Scales)
            : Coordinates.Within(function, system.States, 1);
        var size = coordinates.ToScaled(fall).LargestCoefficient();
        var scaledFall = coordinates.ToScaled(fall, 1 / size);
        var lowest = Positivity.LowestPowers(scaledFall, coordinates.Variables);
        var falling = lowest.Terms.Count(term => term.Coefficient > 0 && term.Monomial.Degree % 2 == 0);
        if (!double.IsNormal(size) || falling < system.States.Length)
        {
            return new(null, 0, 0);
        }

        var program = new SosProgram();
        var share = program.NewScalar();
        var falls = raised is { } extra
            ? program.RequireNonNegative(
                scaledFall - (share * lowest), [1.0 - coordinates.ToScaled(function)], Shape(function, fall, extra))
            : program.RequireNonNegative(scaledFall - (share * lowest));
        var solution = program.Minimize(-share, Gap, cancellation);
        if (solution.Status != SosStatus.Solved)
        {
            return new(null, double.NaN, program.Equations);
        }

        // Half of the margin becomes the floor, and the other half is room for rounding.
        var (best, multiplier) = (solution.Number(share), solution.Multiplier(falls, 0));
        var floor = best / 2 * lowest;
        var found = best > 0 && solution.Round(falls, scaledFall - floor) is { Proof: var proof }
            ? new Candidate(
                function,
                new(coordinates.ToModel(floor, size), coordinates.ToModel(proof, size, 1)),
                coordinates.ToModel(multiplier, size),
                raised ?? 0)
            : null;
        if (found is not null && raised is not null && !OutweighsResiduals(system, found, cancellation))
        {
            return new(null, double.NaN, program.Equations);
        }

        return new(found, 1 + (best / -solution.Price(falls, multiplier)), program.Equations);
    }

    // At the very largest level V barely falls, which a rounded equilibrium cannot afford.
    private static bool OutweighsResiduals(IsolatedSystem system, Candidate found, CancellationToken cancellation)
    {
        if (!system.Subsystem.IsRounded)
        {
            return true;
        }

        var residuals = system.States.Zip(system.Subsystem.Errors)
            .ToDictionary(pair => pair.First, pair => pair.Second[Monomial.One]);
        return Positivity.Prove(found.Function, system.States, cancellation) is { } positive
            && Rounding.Share(found.Function.ToExact(), positive.Floor, residuals, level: 1, Rounding.Floor,
                of: found.Proof.Floor, isGlobal: false) < 1;
    }
}
