using System.Collections.Concurrent;
using ActorControl.Certificates;
using ActorControl.Certificates.Files;
using ActorControl.Control.Lyapunov;
using ActorControl.Models;

namespace ActorControl;

/// <summary>
/// Finds regions for the models of a sweep, searching again only for a subsystem whose isolated equations changed.
/// </summary>
internal sealed class RegionCache(ParallelOptions parallel)
{
    private readonly ConcurrentDictionary<Key, Region> _known = new();

    /// <summary>How many searches have been made.</summary>
    public int Searches => _known.Count;

    public NetworkRegions Find(NetworkModel model)
    {
        var regions = new Region[model.Subsystems.Length];
        Parallel.For(0, regions.Length, parallel, i => regions[i] = _known.GetOrAdd(
            Key.Of(model.Subsystems[i], model.Design),
            _ => LyapunovSearch.Find(model.Subsystems[i], model.Design, parallel.CancellationToken)));
        return new NetworkRegions(model, [.. regions]);
    }

    /// <param name="Equations">The isolated equations and the given shape, by name.</param>
    /// <param name="Numbering">The numbers that a function's variables have, and which of them have an input.</param>
    /// <param name="Degree">The degree asked for.</param>
    /// <param name="Cap">How far an unbounded region is followed.</param>
    private sealed record Key(string Equations, string Numbering, int Degree, double Cap)
    {
        public static Key Of(Subsystem subsystem, DesignOptions options)
        {
            var states = string.Join(' ', subsystem.StateNames.Zip(subsystem.States));
            var inputs = string.Join(' ', subsystem.Inputs.Select(input => input.Variable));
            return new(Fingerprint.Of(subsystem), $"{states}; {inputs}", options.LyapunovDegree, options.RegionCap);
        }
    }
}
