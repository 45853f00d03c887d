namespace ActorControl.Control.Lyapunov;

/// <summary>
/// The least of a positive function on the unit circle, from even samples and a search around the lowest.
/// </summary>
internal static class CircleSearch
{
    private const int Samples = 36, Refinements = 12;
    private const double Step = 2 * Math.PI / Samples;

    // A dip whose sample is this many times the least one does not hide the minimum.
    private const double HopelessRatio = 2;

    // The error in the value is about the square of this error in the angle.
    private const double AngleTolerance = 1e-5;

    private static readonly (double Sin, double Cos)[] Circle =
        [.. Enumerable.Range(0, Samples).Select(k => Math.SinCos((k + 0.5) * Step))];

    /// <param name="valueAt">The function.</param>
    /// <param name="isEven">Whether opposite points have the same value, so that half the circle is enough.</param>
    public static double Minimum(Func<(double Sin, double Cos), double> valueAt, bool isEven = false)
    {
        Span<double> values = stackalloc double[isEven ? Samples / 2 : Samples];
        var (count, least) = (values.Length, double.PositiveInfinity);
        for (var k = 0; k < count; k++)
        {
            least = Math.Min(least, values[k] = valueAt(Circle[k]));
        }

        for (var k = 0; k < count; k++)
        {
            var before = new Sample((k - 0.5) * Step, values[(k == 0 ? count : k) - 1]);
            var after = new Sample((k + 1.5) * Step, values[k + 1 == count ? 0 : k + 1]);
            if (values[k] <= before.Value && values[k] <= after.Value && values[k] < HopelessRatio * least)
            {
                least = Math.Min(least, Refine(valueAt, before, new Sample((k + 0.5) * Step, values[k]), after));
            }
        }

        return least;
    }

    // Narrows a bracket of the minimum by parabolas. They fit the reciprocal, which stays tame where a ray runs far.
    private static double Refine(Func<(double Sin, double Cos), double> valueAt, Sample left, Sample best, Sample right)
    {
        for (var round = 0; round < Refinements; round++)
        {
            var (back, ahead) = (best.Angle - left.Angle, right.Angle - best.Angle);
            var (dropBack, dropAhead) = (1 - (best.Value / left.Value), 1 - (best.Value / right.Value));
            var bend = 2 * ((ahead * dropBack) + (back * dropAhead));
            var shift = ((ahead * ahead * dropBack) - (back * back * dropAhead)) / bend;
            if (!(Math.Abs(shift) > AngleTolerance))
            {
                break;
            }

            var next = new Sample(best.Angle + shift, valueAt(Math.SinCos(best.Angle + shift)));
            (left, best, right) = (next.Value < best.Value, shift > 0) switch
            {
                (true, true) => (best, next, right),
                (true, false) => (left, next, best),
                (false, true) => (left, best, next),
                (false, false) => (next, best, right),
            };
        }

        return best.Value;
    }

    private readonly record struct Sample(double Angle, double Value);
}
