using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Control.Joint;

/// <summary>
/// The weight of an integral as the difference of two that are not negative, which keeps V's bounds linear.
/// </summary>
internal readonly record struct SplitWeight(double Up, double Down)
{
    public double Net => Up - Down;
}

/// <summary>
/// A candidate for a joint design with level 1, in the model's units. It may fall short of the rate or the start.
/// </summary>
/// <param name="Sectors">The reaches, and the sectors that they give.</param>
/// <param name="Laws">By usable input; zero where there is none.</param>
/// <param name="Lower">V_low.</param>
internal sealed record JointPoint(SectorModel Sectors, ImmutableArray<Polynomial<double>> Laws, CliqueForms Lower)
{
    /// <summary>The polynomial part of V.</summary>
    public Polynomial<double> Polynomial { get; init; } = Lower.Sum;

    /// <summary>The weight of each term's integral, if V has it.</summary>
    public ImmutableDictionary<int, SplitWeight> Weights { get; init; } = ImmutableDictionary<int, SplitWeight>.Empty;

    /// <summary>The multiplier of each channel's constraint.</summary>
    public ImmutableDictionary<(ChannelKind, int), double> ChannelMultipliers { get; init; } =
        ImmutableDictionary<(ChannelKind, int), double>.Empty;

    /// <summary>The multiplier of r² − y², by form, where polynomial terms need one.</summary>
    public ImmutableDictionary<int, Polynomial<double>> BoxMultipliers { get; init; } =
        ImmutableDictionary<int, Polynomial<double>>.Empty;

    /// <summary>The decay rate that it aims for.</summary>
    public double TargetRate { get; init; }

    /// <summary>The margins that it allows for, which may be less than the model's.</summary>
    public required Margins Margins { get; init; }

    /// <summary>The rate beyond the target that is spent on the parameters' pushes.</summary>
    public double PushRate { get; init; }

    public double WholeRate => TargetRate + PushRate;

    /// <summary>The highest rate for which <see cref="Lag"/> is long enough.</summary>
    public double MostRate => JointSettings.RateRoom * WholeRate;

    /// <summary>T = τ²/(1 − ρ·τ). Where the rate ρ leaves no T, it is one that no law can afford.</summary>
    public double Lag => Age * Age / Math.Max(1 - (MostRate * Age), JointSettings.Margin);

    private double Age => Margins.Age.RoundUp();

    /// <summary>The rate by which it falls short of that.</summary>
    public double Shortfall { get; init; } = double.PositiveInfinity;

    /// <summary>V at the start. Below 1, the start is in the set.</summary>
    public double StartValue { get; init; } = 1;

    public double BoundOf(JointNetwork network, int input) => Lower.Extent(network.Inputs[input].Clique, Laws[input]);

    public double ExtentOf(JointNetwork network, int form) =>
        network.IsError(form) ? Sectors.Reaches[form] : Lower.Extent(network.FormCliques[form], network.Forms[form]);

    public double EffortIn(JointNetwork network) =>
        Enumerable.Range(0, Laws.Length).Sum(input => BoundOf(network, input));

    /// <summary>The same point with V multiplied by a factor.</summary>
    public JointPoint Times(double factor) => this with
    {
        Lower = Lower.Times(factor),
        Polynomial = factor * Polynomial,
        Weights = Weights.ToImmutableDictionary(
            each => each.Key, each => new SplitWeight(factor * each.Value.Up, factor * each.Value.Down)),
        ChannelMultipliers = ChannelMultipliers.ToImmutableDictionary(each => each.Key, each => factor * each.Value),
        BoxMultipliers = BoxMultipliers.ToImmutableDictionary(each => each.Key, each => factor * each.Value),
        StartValue = factor * StartValue,
    };
}
