using ActorControl.Algebra;

namespace ActorControl.Models;

/// <summary>A control input, added to the equation of one state.</summary>
/// <param name="State">A state that belongs to this subsystem alone.</param>
/// <param name="Limit">The hard bound on the input's magnitude, if there is one.</param>
internal sealed record Input(int State, Rational? Limit);

/// <summary>
/// All that one subsystem knows of the model. States are numbered across the whole network, and every
/// polynomial is in deviations from the equilibrium.
/// </summary>
internal sealed record Subsystem
{
    public required int Index { get; init; }

    public required string Name { get; init; }

    /// <summary>Its states in ascending order. An overlapping subsystem shares some of them.</summary>
    public required ImmutableArray<int> States { get; init; }

    /// <summary>The name of each of <see cref="States"/>.</summary>
    public required ImmutableArray<string> StateNames { get; init; }

    /// <summary>The time derivative of each of <see cref="States"/>, interactions included, with no constant term.</summary>
    public required ImmutableArray<Polynomial<Rational>> Dynamics { get; init; }

    /// <summary>A positive magnitude for each of <see cref="States"/>, for when the equations alone set no scale.</summary>
    public required ImmutableArray<double> TypicalSizes { get; init; }

    /// <summary>Its inputs, by ascending state.</summary>
    public required ImmutableArray<Input> Inputs { get; init; }

    /// <summary>The shape of the Lyapunov function, if the user gave one.</summary>
    public Polynomial<Rational>? GivenLyapunov { get; init; }

    /// <summary>Every owner of a state that appears in <see cref="Dynamics"/> and is not its own, in ascending order.</summary>
    public required ImmutableArray<int> Neighbours { get; init; }

    /// <summary>The subsystems that have this one as a neighbour, in ascending order.</summary>
    public required ImmutableArray<int> Dependents { get; init; }

    /// <summary>The dynamics with every other state at its equilibrium.</summary>
    public ImmutableArray<Polynomial<Rational>> IsolatedDynamics() =>
        [.. Dynamics.Select(rate => rate.Where(monomial => monomial.IsIn(States.AsSpan())))];
}
