using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Lyapunov;
using MathNet.Numerics.LinearAlgebra;

namespace ActorControl.Control.Polytope;

/// <summary>A quadratic form plus weighted integrals of the sinusoids.</summary>
/// <param name="Polynomial">The quadratic form.</param>
/// <param name="Weights">The weight of each of the network's terms.</param>
internal sealed record LureFunction(Polynomial<double> Polynomial, ImmutableArray<double> Weights)
{
    public double ValueAt(SinusoidNetwork network, double[] deviations) =>
        Polynomial.Evaluate(state => deviations[state])
        + network.Angles.Sum(angle => angle.Potential(Weights, angle.Value.Evaluate(state => deviations[state])));
}

/// <summary>The faces of one angle, and its constraint in the order of <see cref="Slab.Products"/>.</summary>
internal sealed record AngleRange(double Low, double High, ImmutableArray<double> Constraint = default)
{
    public double End(int side) => side < 0 ? Low : High;
}

/// <summary>
/// The largest sublevel set of a function that keeps off a polytope's faces, by the bounds that the exact check uses.
/// Whether the function falls there is for the proof to find.
/// </summary>
internal sealed class PolytopeSet
{
    /// <summary>
    /// The share by which each bound is eased, so that the exact one is within it and the proofs have room.
    /// </summary>
    public const double Margin = 1e-4;

    private const double RoundingMargin = 1e-9;

    /// <summary>
    /// V stays above the level over this ratio of distances at each face. Nearer to a saddle the set would almost touch
    /// the next valley, and a user who evaluates V could not tell which part is connected to the equilibrium.
    /// </summary>
    private const double WallRatio = 1.2;

    private const int WallPlaces = 4;

    private readonly Matrix<double> _inverse;

    private PolytopeSet(
        SinusoidNetwork network,
        LureFunction function,
        ImmutableArray<AngleRange> ranges,
        ImmutableArray<Sector> means,
        Matrix<double> inverse)
    {
        (Network, Function, Ranges, Means, _inverse) = (network, function, ranges, means, inverse);
        Level = (1 - Margin) * ranges.Select((range, k) => Math.Min(Wall(k, range.Low), Wall(k, range.High))).Min();
    }

    public SinusoidNetwork Network { get; }

    public LureFunction Function { get; }

    /// <summary>By angle.</summary>
    public ImmutableArray<AngleRange> Ranges { get; }

    /// <summary>By angle, bounds on its potential over its square.</summary>
    public ImmutableArray<Sector> Means { get; }

    public double Level { get; }

    /// <inheritdoc cref="PolytopeProof.Inverse"/>
    public Polynomial<double> Inverse => QuadraticForm.Of(_inverse, Network.Whole.States);

    /// <summary>Null unless the function's lower bound on the polytope is positive definite.</summary>
    public static PolytopeSet? Of(SinusoidNetwork network, LureFunction function, ImmutableArray<AngleRange> ranges)
    {
        FloatInterval[] weights = [.. function.Weights.Select(FloatInterval.Of)];
        ImmutableArray<Sector> means =
            [.. network.Angles.Zip(ranges, (angle, range) =>
                Eased(angle.Sinusoids.Mean(weights, range.Low, range.High)))];
        var squares = network.Angles.Zip(means).SelectMany(each => (each.Second.Low * each.First.Value.Pow(2)).Terms);
        var lower = QuadraticForm.MatrixOf(function.Polynomial + Polynomial<double>.Sum(squares), network.Whole.States);
        return QuadraticForm.Axes(lower) is { } axes
            ? new(network, function, ranges, means, (1 + Margin) * axes.TransposeAndMultiply(axes))
            : null;
    }

    /// <summary>The most that a linear form's square can be where V_low is 1.</summary>
    public double Spread(Polynomial<double> form) => form.Terms.Sum(a => form.Terms.Sum(
        b => a.Coefficient * b.Coefficient * _inverse[a.Monomial.Factors[0], b.Monomial.Factors[0]]));

    /// <summary>A lower bound on V where an angle has the given value, and every other is within its range.</summary>
    public double OnFace(int angle, double y) =>
        (y * y * ((1 / Spread(Network.Angles[angle].Value)) - Means[angle].Low))
        + Network.Angles[angle].Potential(Function.Weights, y);

    public bool Contains(double[] deviations) => Function.ValueAt(Network, deviations) < (1 - Margin) * Level
        && Network.Angles.Zip(Ranges).All(each =>
            each.First.Value.Evaluate(state => deviations[state]) is var y
            && y > each.Second.Low && y < each.Second.High);

    /// <summary>The highest level at which a wall that includes the face is thick enough.</summary>
    private double Wall(int angle, double face) => Math.Min(OnFace(angle, face), Enumerable.Range(0, WallPlaces + 1)
        .Select(place => face * Math.Pow(WallRatio, -(double)place / WallPlaces))
        .Max(near => Math.Min(OnFace(angle, near), OnFace(angle, WallRatio * near))));

    private static Sector Eased(FloatInterval mean)
    {
        var room = RoundingMargin * Math.Max(-mean.Low, mean.High);
        return new(mean.Low - room, mean.High + room);
    }
}
