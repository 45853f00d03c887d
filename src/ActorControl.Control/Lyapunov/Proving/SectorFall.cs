using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Enclosures;
using ActorControl.Models;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// States that a function falls along an isolated subsystem's enclosed equations, and proves it for a fixed one.
/// </summary>
internal sealed class SectorFall
{
    private static readonly InteriorGap Gap = new(0.1, 1e-9);

    private readonly ImmutableArray<Polynomial<double>> _field;

    /// <param name="equations">The equations.</param>
    /// <param name="states">Their states.</param>
    /// <param name="reaches">The reaches for which they were enclosed.</param>
    /// <param name="scale">A function whose unit level sets the scales.</param>
    public SectorFall(
        EnclosedEquations equations,
        ImmutableArray<int> states,
        IReadOnlyList<double> reaches,
        Polynomial<double> scale)
    {
        var pairs = states.Select(state => KeyValuePair.Create(state, Coordinates.Extent(scale, state, 1)));
        var extents = new OrderedDictionary<int, double>(pairs);
        Scaled = new ScaledEquations(equations, states, extents, reaches);
        var field = Scaled.ToScaled(equations.Rates);
        Rate = field.Max(rate => rate.LargestCoefficient());
        _field = [.. field.Select(rate => 1 / Rate * rate)];
    }

    public ScaledEquations Scaled { get; }

    /// <summary>The unit of rate.</summary>
    public double Rate { get; }

    /// <summary>The region V ≤ 1 with a proof that has not had the exact check yet; null if none is found.</summary>
    public static Region? Prove(Subsystem alone, Polynomial<double> function, CancellationToken cancellation)
    {
        if (Positivity.Prove(function, alone.States, cancellation) is not { } positive
            || Enclosure.On(alone, [new LevelSet(function, 1)], cancellation) is not { Obstacles: [] } enclosure
            || new SectorFall(enclosure.Equations, alone.States, enclosure.Reaches, function)
                .Decreasing(function, cancellation) is not { } decreasing)
        {
            return null;
        }

        var residuals = enclosure.Equations.Residuals(_ => 0);
        return Rounding.Share(function.ToExact(), positive.Floor, residuals, level: 1, Rounding.Floor,
            of: decreasing.Floor, isGlobal: false) < 1
            ? new Region(function) { Proof = new(positive, decreasing) { Enclosure = enclosure.Proof } }
            : null;
    }

    /// <summary>
    /// Requires −dV/dt ≥ least where the scaled polynomial <paramref name="inside"/> is not negative.
    /// </summary>
    public SosConstraint Require(
        SosProgram program, SosExpression function, SosExpression least, Polynomial<double> inside)
    {
        var fall = -function.DerivativeAlong(Scaled.OwnVariables, _field);
        var shape = new SosShape
        {
            // A quadratic inequality that holds near the origin holds everywhere; any other needs a multiplier.
            Degree = fall.Degree <= 2 ? 2 : Math.Max(fall.Degree, inside.Degree + 2),
            Groups = [Scaled.StateVariables],
            ExtraBlocks = Scaled.ChannelBlocks(firstConstraint: 1, function.Degree, lawDegree: 0),
        };
        return program.RequireNonNegative(fall - least, [inside, .. Scaled.Constraints], shape);
    }

    // maximise t  subject to  −dV/dt ≥ t·(V's lowest powers) where V ≤ 1. Half of t becomes the floor.
    private DefinitenessProof? Decreasing(Polynomial<double> function, CancellationToken cancellation)
    {
        if (!double.IsNormal(Rate))
        {
            return null;
        }

        var coordinates = Scaled.Coordinates;
        var scaled = coordinates.ToScaled(function);
        var lowest = Positivity.LowestPowers(scaled, Scaled.OwnVariables);
        var program = new SosProgram();
        var share = program.NewScalar();
        var falls = Require(program, scaled, share * lowest, 1.0 - scaled);
        var solution = program.Minimize(-share, Gap, cancellation);
        var floor = solution.Number(share) / 2 * lowest;
        return solution.Status == SosStatus.Solved && solution.Number(share) > 0
            && solution.Round(falls, solution.Value(falls.Expression) + floor) is { Proof: var proof }
            ? new(coordinates.ToModel(floor, Rate), coordinates.ToModel(proof, Rate, [1, .. Scaled.ConstraintUnits]))
            : null;
    }
}
