using ActorControl.Algebra;

namespace ActorControl.Models;

/// <summary>A control input. What is applied is its offset plus a law.</summary>
/// <param name="Variable">A named input's own number, or else the state to whose equation the input is added.</param>
/// <param name="Name">The name of that variable.</param>
/// <param name="Limits">The range of the whole input.</param>
internal sealed record Input(int Variable, string Name, Limits Limits)
{
    /// <summary>Its place in its subsystem's lists: first <c>inputs</c>, then <c>controlled</c>.</summary>
    public int Position { get; init; }

    /// <summary>Its value at the equilibrium.</summary>
    public double Offset { get; init; }

    /// <summary>
    /// For a named input, the polynomial part of its gain in each of the subsystem's equations; otherwise empty.
    /// </summary>
    public ImmutableArray<Polynomial<Rational>> Gains { get; init; } = [];

    public bool IsNamed => !Gains.IsEmpty;

    /// <summary>The hard bound on the law's magnitude, if there is one.</summary>
    public Rational? Limit => Limits.RoomAround(Offset);
}
