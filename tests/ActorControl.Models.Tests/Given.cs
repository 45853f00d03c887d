using ActorControl.Algebra;
using CsCheck;

namespace ActorControl.Models.Tests;

/// <summary>Short ways to write a model and to compare two.</summary>
internal static class Given
{
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, name);

    public static NetworkModel Case(string name, params string[] overrides) =>
        ModelReader.Load(PathOf($"cases/{name}.json"), overrides);

    public static NetworkModel Model(string text, params string[] overrides) =>
        ModelReader.Parse(text, "m.conf", overrides);

    /// <summary>A model whose one subsystem has the given dynamics, which start in line 2.</summary>
    public static string Single(string dynamics, string rest = "") =>
        $"subsystems.s.dynamics {{\n{dynamics}\n}}\n{rest}";

    public static InputException Refusal(string text, params string[] overrides) =>
        Assert.Throws<InputException>(() => Model(text, overrides));

    /// <summary>The first line of the error, without the excerpt.</summary>
    public static string Cause(string text, params string[] overrides) =>
        Refusal(text, overrides).Message.Split('\n')[0];

    public static string Join(int count, Func<int, string> item, string separator = "\n") =>
        string.Join(separator, Enumerable.Range(0, count).Select(item));

    /// <summary>Everything that a design or a simulation reads from the model, as text.</summary>
    public static string Meaning(this NetworkModel model) => string.Join('\n', model.Subsystems
        .Select(
            s => $"{s.Name} {List(s.StateNames)} {List(s.Dynamics)} {List(s.Inputs)} {s.GivenLyapunov} "
            + $"{List(s.Neighbours)} {List(s.TypicalSizes)}")
        .Concat(model.Disturbances.Select(disturbance => $"{disturbance.Time} {List(disturbance.Add)}"))
        .Append($"{List(model.Equilibrium)} {List(model.Initial)} {model.Design} {model.Simulation}"));

    public static string Text(this NetworkModel model, Polynomial<Rational> polynomial) =>
        polynomial.Format(state => model.StateNames[state]);

    /// <summary>The same cases in every run.</summary>
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 7);
        return Enumerable.Range(0, count).Select(index => generator.Generate(random, null, out _));
    }

    private static string List<T>(IEnumerable<T> items) => $"[{string.Join("; ", items)}]";
}
