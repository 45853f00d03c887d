using System.Globalization;
using ActorControl.Models;

namespace ActorControl;

/// <summary>A family of models that differ in one number.</summary>
/// <param name="Quantity">The number's name, for tables and figures.</param>
/// <param name="Values">Its values.</param>
/// <param name="ModelAt">The model for a value.</param>
public sealed record Sweep(string Quantity, ImmutableArray<double> Values, Func<double, NetworkModel> ModelAt)
{
    internal const string Disturbance = "disturbance";

    /// <summary>
    /// Multiplies the initial deviation from the equilibrium, and each later disturbance, by each factor.
    /// </summary>
    public static Sweep OfDisturbance(NetworkModel model, IEnumerable<double> factors) =>
        new(Disturbance, [.. factors], factor => ScaleDisturbance(model, factor));

    /// <summary>
    /// Sets a numeric key of a model file, such as <c>parameters.k</c> or <c>design.min-decay-rate</c>, to each value.
    /// </summary>
    /// <param name="path">The model file.</param>
    /// <param name="key">The key.</param>
    /// <param name="values">Its values.</param>
    /// <param name="overrides">Further <c>KEY=VALUE</c> settings that hold throughout.</param>
    public static Sweep OfKey(
        string path, string key, IEnumerable<double> values, IEnumerable<string>? overrides = null) =>
        OfKey(path, key, values, overrides, SizeLimits.Default);

    internal static Sweep OfKey(
        string path, string key, IEnumerable<double> values, IEnumerable<string>? overrides, SizeLimits limits)
    {
        string Assignment(double value) => string.Create(CultureInfo.InvariantCulture, $"{key}={value}");
        return new(key, [.. values], value => ModelReader.Load(path, [.. overrides ?? [], Assignment(value)], limits));
    }

    internal static NetworkModel ScaleDisturbance(NetworkModel model, double factor) =>
        model.Disturbances.IsEmpty && model.InitialDeviations().All(deviation => deviation == 0)
            ? throw new InputException(
                "This model starts at its equilibrium and is never disturbed. Give it an initial state to scale.")
            : model.WithDisturbancesScaled(factor);
}
