using System.Collections.Concurrent;
using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Protocol.Tests;

internal static class Networks
{
    private static readonly ConcurrentDictionary<string, NetworkRegions> Regions = [];

    public static NetworkModel Case(string name, params string[] overrides) =>
        ModelReader.Load(Path.Combine(AppContext.BaseDirectory, "cases", "networks", $"{name}.json"), overrides);

    /// <summary>A run of a case whose regions are searched for only once.</summary>
    public static RunRequest Request(string name, RunGoal goal, params string[] overrides)
    {
        var regions = Regions.GetOrAdd(name, _ => new TestRun(Case(name), RunGoal.Lyapunov).Finish().Regions);
        return new(Case(name, overrides), goal) { Regions = regions };
    }

    /// <summary>
    /// A ring of one-state subsystems n0, n1, …, each too strongly coupled to both sides to do without control.
    /// </summary>
    /// <param name="size">How many.</param>
    /// <param name="overrides">Settings to change.</param>
    /// <param name="jump">What is added to the state of n1 at t = 1.</param>
    /// <param name="limit">The limit on every input.</param>
    public static NetworkModel Ring(int size, string[]? overrides = null, string jump = "0.9", string limit = "100")
    {
        var subsystems = Enumerable.Range(0, size).Select(i => $$"""
            n{{i}} {
              dynamics { x{{i}} = "-x{{i}} + 0.1*x{{i}}^3 + 0.6*x{{(i + 1) % size}} + 0.6*x{{(i + size - 1) % size}}" }
              controlled = [x{{i}}], control-limit { x{{i}} = {{limit}} }, lyapunov = "x{{i}}^2"
            }
            """);
        var text = $$"""
            subsystems { {{string.Join('\n', subsystems)}} }
            initial { {{string.Join(", ", Enumerable.Range(0, size).Select(i => $"x{i} = 0.2"))}} }
            design { policy = local, max-rounds = 6 }
            simulation { duration = 3, sample-period = 0.25 }
            disturbances = [ { time = 1, add { x1 = {{jump}} } } ]
            """;
        return ModelReader.Parse(text, "ring", overrides);
    }
}
