using ActorControl.Algebra;

namespace ActorControl.Models;

/// <summary>A jump in some states at one instant.</summary>
/// <param name="Time">When it acts.</param>
/// <param name="Add">What it adds, by state.</param>
internal sealed record Disturbance(double Time, ImmutableSortedDictionary<int, double> Add);

/// <summary>A network of polynomial subsystems, with its equilibrium, its initial state and its settings.</summary>
public sealed class NetworkModel
{
    internal NetworkModel()
    {
    }

    /// <summary>The model's title.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The states' names. A state's position here is its variable number in every polynomial.</summary>
    public ImmutableArray<string> StateNames { get; internal init; } = [];

    /// <summary>The subsystems' names. A subsystem's position here is its number in every result.</summary>
    public ImmutableArray<string> SubsystemNames { get; internal init; } = [];

    /// <summary>The equilibrium, refined from the model's guess, by state.</summary>
    public ImmutableArray<double> Equilibrium { get; internal init; } = [];

    /// <summary>What the reader accepted but the user should know.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    internal ImmutableArray<Subsystem> Subsystems { get; init; } = [];

    /// <summary>Each state's time derivative exactly as written, in the model's own coordinates.</summary>
    internal ImmutableArray<Polynomial<Rational>> Equations { get; init; } = [];

    /// <summary>Each state's initial value exactly as written, or null if it starts at its equilibrium.</summary>
    internal ImmutableArray<Rational?> Initial { get; init; } = [];

    internal DesignOptions Design { get; init; } = new();

    internal SimulationOptions Simulation { get; init; } = new();

    /// <summary>The disturbances, at distinct positive times in ascending order.</summary>
    internal ImmutableArray<Disturbance> Disturbances { get; init; } = [];

    /// <summary>The initial state as deviations from the equilibrium, each rounded once.</summary>
    internal ImmutableArray<double> InitialDeviations() =>
        [.. Initial.Select((value, state) => value is { } start ? (start - Rational.FromDouble(Equilibrium[state])).ToDouble() : 0)];
}
