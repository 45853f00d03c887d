using ActorControl.Certificates;

namespace ActorControl.Control.Structure;

/// <summary>A property of the equations that rules out exponential decay, whatever the laws and the method.</summary>
/// <param name="States">The states that it concerns.</param>
internal abstract record Obstruction(ValueList<string> States) : Failure
{
    /// <summary>No motion or input changes this sum of states: exactly, or only to first order.</summary>
    internal sealed record Conserved(ValueList<string> States, ValueList<double> Weights, bool IsExact)
        : Obstruction(States);

    /// <summary>A mode of the Jacobian that no input moves. Its growth is 0 where rounding could explain it.</summary>
    internal sealed record Unreached(ValueList<string> States, double Growth, bool HasInputs) : Obstruction(States);
}
