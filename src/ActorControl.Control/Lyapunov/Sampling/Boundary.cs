using ActorControl.Algebra;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// The surface V = 1 where rays first meet it, from which the volume of V ≤ 1 and its derivative follow.
/// </summary>
internal sealed class Boundary
{
    // Keeps a ray that grazes the boundary from outweighing all others.
    private const double LeastSlope = 0.2;

    private const int RaysPerStateSquared = 128;

    private readonly ImmutableArray<int> _states;

    // Each point, and the fall of the log volume by unit rise of V there.
    private readonly (double[] Point, double Weight)[] _samples;

    /// <param name="function">V, positive definite.</param>
    /// <param name="states">Its variables.</param>
    /// <param name="rays">The rays for a V above degree 2. Volumes compare best when they share these.</param>
    public Boundary(Polynomial<double> function, ImmutableArray<int> states, Rays rays)
    {
        _states = states;
        var (n, isQuadratic) = (states.Length, function.Degree == 2);
        rays = isQuadratic ? Rays.Through(function, states) : rays;
        var inside = new RayPolynomial(1.0 - function, states);
        var hits = (isQuadratic ? rays.AlongAxes : rays.Spread(RaysPerStateSquared * n * n))
            .Select(ray => (Ray: ray, Radius: inside.PositiveUpTo(ray, 1e4)))
            .ToArray();
        var total = hits.Sum(hit => Math.Pow(hit.Radius, n));
        LogVolume = rays.LogVolume + Math.Log(total / hits.Length);

        // A ray that grazes the surface would otherwise decide the whole derivative.
        _samples =
        [
            .. hits.Select(hit => (
                Array.ConvertAll(hit.Ray, x => x * hit.Radius),
                n * Math.Pow(hit.Radius, n) / total
                    / Math.Max(LeastSlope, -hit.Radius * inside.SlopeAt(hit.Ray, hit.Radius)))),
        ];
        Extents = [.. Enumerable.Range(0, n).Select(k =>
            Math.Sqrt(n * _samples.Average(sample => sample.Point[k] * sample.Point[k])))];
    }

    /// <summary>The logarithm of the volume, in unit balls.</summary>
    public double LogVolume { get; }

    /// <summary>How far each state goes: exactly for an ellipsoid, and roughly for other sets.</summary>
    public ImmutableArray<double> Extents { get; }

    /// <summary>The derivative of <see cref="LogVolume"/> by t, were t·<paramref name="change"/> added to V.</summary>
    public double Growth(Polynomial<double> change)
    {
        var rise = new RayPolynomial(change, _states);
        return -_samples.Sum(sample => sample.Weight * rise.At(sample.Point));
    }
}
