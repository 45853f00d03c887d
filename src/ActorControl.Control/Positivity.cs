using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control;

/// <summary>Proves that a function is positive definite with bounded level sets.</summary>
internal static class Positivity
{
    // A quadratic's floor only has to be positive, and one this low leaves room even in a very thin ellipsoid.
    private const double QuadraticFloor = 1e-13;

    // Any positive floor will do, so the search stops far inside the cone.
    private static readonly InteriorGap Gap = new(0.3, 3e-3);

    /// <summary>A proof that V ≥ floor everywhere, not yet checked exactly; null if none is found.</summary>
    /// <param name="function">V.</param>
    /// <param name="states">The states in which it must be definite.</param>
    /// <param name="cancellation">Stops the solver.</param>
    public static DefinitenessProof? Prove(
        Polynomial<double> function, ImmutableArray<int> states, CancellationToken cancellation)
    {
        if (states.Any(state => !double.IsFinite(Coordinates.Extent(function, state, 1))))
        {
            return null;
        }

        var coordinates = Coordinates.Within(function, states, 1);
        var scaled = coordinates.ToScaled(function);
        var isQuadratic = scaled is { MinDegree: 2, Degree: 2 };
        var proof = isQuadratic
            ? ProveQuadratic(scaled, coordinates.Variables, QuadraticFloor)
            : Search(scaled, coordinates.Variables, cancellation);
        return proof is null ? null : new(coordinates.ToModel(proof.Floor), coordinates.ToModel(proof.Proof, 1));
    }

    /// <summary>
    /// The lowest pure power of each variable in the polynomial, with its coefficient: the shape of a floor.
    /// </summary>
    public static Polynomial<double> LowestPowers(Polynomial<double> polynomial, IEnumerable<int> variables) =>
        Polynomial<double>.Sum(variables.SelectMany(variable =>
            polynomial.Terms.Where(term => term.Monomial.Degree > 0 && term.Monomial.IsIn([variable])).Take(1)));

    /// <summary>Whether a quadratic form is positive definite by enough for a proof.</summary>
    public static bool IsDefinite(Polynomial<double> form, ImmutableArray<int> variables) =>
        ProveQuadratic(form, variables, QuadraticFloor) is not null;

    /// <summary>
    /// The proof that a quadratic form is above a share of its diagonal. It has just one Gram matrix, so there is
    /// nothing to search for.
    /// </summary>
    public static DefinitenessProof? ProveQuadratic(
        Polynomial<double> form, ImmutableArray<int> variables, double share)
    {
        var floor = share * LowestPowers(form, variables);
        return GramRounding.RoundQuadratic(form - floor, variables) is { } proof ? new(floor, proof) : null;
    }

    // maximise t  subject to  V − t·(lowest powers) ∈ SOS, stopping well short of the best t.
    private static DefinitenessProof? Search(
        Polynomial<double> function, ImmutableArray<int> variables, CancellationToken cancellation)
    {
        var program = new SosProgram();
        var share = program.NewNonNegative();
        var floor = share * LowestPowers(function, variables);
        var above = program.RequireNonNegative(function - floor);
        var solution = program.Minimize(-share, Gap, cancellation);
        return solution.Prove(above) is { } proof
            && solution.Value(floor) is var found
            && found.Terms.All(term => term.Coefficient > 0)
            ? new(found, proof)
            : null;
    }
}
