using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;
using ActorControl.Models.Derivation;

namespace ActorControl.Control.Polytope;

/// <summary>A linear form that has sinusoids, in floating point.</summary>
/// <param name="Index">Its position among the network's forms.</param>
/// <param name="Value">The form.</param>
/// <param name="Sinusoids">Its terms.</param>
internal sealed record Angle(int Index, Polynomial<double> Value, Sinusoids<FloatInterval> Sinusoids)
{
    public double[] Secants(double y) => [.. Sinusoids.Secants(FloatInterval.Of(y)).Select(secant => secant.Middle)];

    public double[] Integrals(double y) => [.. Sinusoids.Integrals(FloatInterval.Of(y)).Select(each => each.Middle)];

    /// <summary>The sum of its integrals, given the weight of each of the network's terms.</summary>
    public double Potential(ImmutableArray<double> weights, double y) =>
        Sinusoids.Terms.Zip(Integrals(y), (term, integral) => weights[term] * integral).Sum();
}

/// <summary>A network whose equations are linear but for sines and cosines of linear forms.</summary>
internal sealed class SinusoidNetwork
{
    private SinusoidNetwork(NetworkModel model, Subsystem whole, Sinusoids<FloatInterval>[] sinusoids)
    {
        (Model, Whole) = (model, whole);
        var forms = whole.Forms.Select((form, k) => new Angle(k, form.Value.ToDouble(), sinusoids[k]));
        Angles = [.. forms.Where(form => !form.Sinusoids.Terms.IsEmpty)];
    }

    public NetworkModel Model { get; }

    /// <summary>The exact equations.</summary>
    public Subsystem Whole { get; }

    public ImmutableArray<Angle> Angles { get; }

    /// <summary>Null if the model has other terms, or none.</summary>
    public static SinusoidNetwork? Of(NetworkModel model) =>
        !model.Trees.IsEmpty
        && WholeNetwork.About(model, model.Equilibrium.AddRange(model.Offsets), keepsPolynomials: false)
            is { Terms.IsEmpty: false } whole
        && Sinusoids<FloatInterval>.Of(whole) is { } sinusoids
            ? new(model, whole, sinusoids)
            : null;
}
