using System.Text.Json.Nodes;
using ActorControl.Models;
using ActorControl.Reporting;

namespace ActorControl.Cli.Tests.Export;

/// <summary>A certified result, with its claims as <c>result.json</c> states them.</summary>
internal sealed class Example
{
    private readonly Dictionary<string, int> _states;

    private Example(NetworkModel model, string folder)
    {
        (Model, Folder, Result) = (model, folder, Invocation.Json(folder));
        Verification = new ResultFolder(folder).Verify(model);
        _states = model.StateNames.Index().ToDictionary(state => state.Item, state => state.Index);
        Equilibrium = [.. model.StateNames.Select(name => (double)Result["equilibrium"]![name]!)];
    }

    public NetworkModel Model { get; }

    public string Folder { get; }

    public JsonObject Result { get; }

    public Verification Verification { get; }

    public double[] Equilibrium { get; }

    public IEnumerable<JsonNode> Entries => Result["subsystems"]!.AsObject().Select(entry => entry.Value!);

    public static Example Stored(string name) =>
        new(ModelReader.Load(Directory.GetFiles($"stored/{name}", "model.*").Single()), $"stored/{name}");

    public static async Task<Example> Run(string model, string folder, string command = "run")
    {
        await Invocation.Expect(0, command, model, "--out", folder);
        return new(ModelReader.Load(model), folder);
    }

    /// <summary>The value of one of the result's polynomials, at a state in the model's own coordinates.</summary>
    public double Value(JsonNode? polynomial, double[] state) => polynomial is null
        ? 0
        : PolynomialParser.Parse((string)polynomial!, _states).Evaluate(k => state[k] - Equilibrium[k]);

    /// <summary>An input's offset plus its law.</summary>
    public double Input(string name, double[] state) =>
        Entries.Sum(entry => ((double?)entry["offset"]?[name] ?? 0) + Value(entry["control"]![name], state));

    /// <summary>Seeded points within 1 of the equilibrium in each state.</summary>
    public double[][] StatesNearby(int count)
    {
        var random = new Random(1);
        double Near(double rest) => rest + (2 * random.NextDouble()) - 1;
        return [.. Enumerable.Range(0, count).Select(_ => Equilibrium.Select(Near).ToArray())];
    }

    /// <summary>The point at a multiple of the way from the equilibrium to another.</summary>
    public double[] Towards(double[] point, double share) =>
        [.. Equilibrium.Zip(point, (rest, end) => rest + (share * (end - rest)))];
}
