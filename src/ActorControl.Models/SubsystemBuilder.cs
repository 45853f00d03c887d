using ActorControl.Models.Syntax;

namespace ActorControl.Models;

/// <summary>Describes one subsystem to a <see cref="ModelBuilder"/>.</summary>
public sealed class SubsystemBuilder
{
    private readonly CodeNodes _subsystem;

    internal SubsystemBuilder(CodeNodes subsystem) => _subsystem = subsystem;

    /// <summary>Adds a state.</summary>
    /// <param name="name">Its name, which is global to the network.</param>
    /// <param name="derivative">Its time derivative: a polynomial in any states and parameters, such as <c>-x + k*x*y</c>.</param>
    /// <exception cref="InputException">This subsystem already has the state, with another equation.</exception>
    public SubsystemBuilder State(string name, string derivative)
    {
        var dynamics = _subsystem["dynamics"];
        if (dynamics.Node.Find(name) is { Value: ScalarNode earlier } field && earlier.Text != derivative)
        {
            throw earlier.Place.Error($"the state {field.Key} already has another equation. Keep one.");
        }

        dynamics.Set(name, derivative);
        return this;
    }

    /// <summary>Adds a control input to a state's equation.</summary>
    /// <param name="state">A state that only this subsystem has.</param>
    /// <param name="limit">A hard bound on the input's magnitude, if there is one.</param>
    public SubsystemBuilder Control(string state, double? limit = null)
    {
        ArgumentNullException.ThrowIfNull(state);
        _subsystem.Append("controlled", state);
        if (limit is { } bound)
        {
            _subsystem["control-limit"].Set(state, bound);
        }

        return this;
    }

    /// <summary>Gives the shape of the Lyapunov function, in deviations from the equilibrium, in place of a search.</summary>
    public SubsystemBuilder Lyapunov(string function)
    {
        _subsystem.Set("lyapunov", function);
        return this;
    }
}
