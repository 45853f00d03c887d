using ActorControl.Models;

namespace ActorControl.Actors.Tests;

internal static class Networks
{
    public static NetworkModel Case(string name, params string[] overrides) =>
        ModelReader.Load(Path.Combine(AppContext.BaseDirectory, "cases", "networks", $"{name}.json"), overrides);

    /// <summary>Scalar subsystems, each pushed by the next, and one disturbance.</summary>
    public static NetworkModel Ring(int size, params string[] overrides) =>
        Linked(size, i => [(i + 1) % size], overrides);

    public static NetworkModel Linked(int size, Func<int, int[]> neighbours, params string[] overrides)
    {
        string Rate(int i) => $"-x{i}" + string.Concat(neighbours(i).Select(j => $" + 1.5*x{i}*x{j}"));
        var subsystems = Enumerable.Range(0, size).Select(i =>
            $$"""s{{i}} { dynamics { x{{i}} = "{{Rate(i)}}" }, controlled = [x{{i}}] }""");
        var text = $$"""
            subsystems { {{string.Join('\n', subsystems)}} }
            initial { x0 = 0.9 }
            simulation { duration = 1 }
            disturbances = [ { time = 0.5, add { x1 = 1.1 } } ]
            """;
        return ModelReader.Parse(text, overrides: overrides);
    }
}
