using ActorControl.Models.Syntax;

namespace ActorControl.Models;

/// <summary>Describes one subsystem to a <see cref="ModelBuilder"/>.</summary>
public sealed class SubsystemBuilder
{
    private readonly CodeNodes _subsystem;

    internal SubsystemBuilder(CodeNodes subsystem) => _subsystem = subsystem;

    /// <summary>Adds a state.</summary>
    /// <param name="name">Its name, which is global to the network.</param>
    /// <param name="derivative">Its time derivative: an expression such as <c>-k*sin(x) + torque</c>.</param>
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

    /// <summary>Adds a named input, which this subsystem's equations may use affinely.</summary>
    /// <param name="name">Its name, which is global to the network.</param>
    /// <param name="low">The least value that it may take, offset included.</param>
    /// <param name="high">The greatest.</param>
    public SubsystemBuilder Input(
        string name, double low = double.NegativeInfinity, double high = double.PositiveInfinity)
    {
        ArgumentNullException.ThrowIfNull(name);
        _subsystem.Append("inputs", name);
        _subsystem["control-limit"].Set(name, low, high);
        return this;
    }

    /// <summary>Holds a state at a value. The offsets of this subsystem's named inputs are then solved for.</summary>
    public SubsystemBuilder SetPoint(string state, double value)
    {
        _subsystem["set-point"].Set(state, value);
        return this;
    }

    /// <summary>Requires the proved set to keep a state between two values, either of which may be infinite.</summary>
    public SubsystemBuilder StateLimit(string state, double low, double high)
    {
        _subsystem["state-limit"].Set(state, low, high);
        return this;
    }

    /// <summary>
    /// Gives the shape of the Lyapunov function, in deviations from the equilibrium, in place of a search.
    /// </summary>
    public SubsystemBuilder Lyapunov(string function)
    {
        _subsystem.Set("lyapunov", function);
        return this;
    }
}
