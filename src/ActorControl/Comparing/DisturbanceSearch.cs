using ActorControl.Models;
using ActorControl.Reporting;

namespace ActorControl;

/// <summary>
/// Brackets the largest certifiable multiple of a disturbance by doubling or halving from 1, then bisects.
/// </summary>
internal static class DisturbanceSearch
{
    /// <summary>No multiple above this, or below its inverse, is tried.</summary>
    public const double Cap = 64;

    private const double Resolution = 1.01;

    /// <summary>
    /// Both ends of the answer were really tried. If success is not monotone, a larger multiple may succeed too.
    /// </summary>
    public static async Task<DisturbanceLimit> FindAsync(Policy policy, Func<double, Task<bool>> isCertifiedAt)
    {
        var limit = new DisturbanceLimit(policy, null, null);
        for (double? factor = 1; factor is { } tried; factor = NextFactor(limit))
        {
            var isCertified = await isCertifiedAt(tried).ConfigureAwait(false);
            limit = isCertified ? limit with { Certified = tried } : limit with { NotCertified = tried };
        }

        return limit;
    }

    private static double? NextFactor(DisturbanceLimit limit) => (limit.Certified, limit.NotCertified) switch
    {
        ({ } low, { } high) when high > low * Resolution => (low + high) / 2,
        ({ } low, null) when low < Cap => low * 2,
        (null, { } high) when high > 1 / Cap => high / 2,
        _ => null,
    };
}
