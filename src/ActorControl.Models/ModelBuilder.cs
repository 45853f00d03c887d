using ActorControl.Models.Reading;
using ActorControl.Models.Syntax;

namespace ActorControl.Models;

/// <summary>
/// Builds a model in code, with the checks that a model file gets. A later value replaces an earlier one, and a double
/// stands for the decimal that it prints as.
/// </summary>
/// <example>
/// <code>
/// var model = new ModelBuilder("Two tanks")
///     .Subsystem("upper", s => s.State("a", "-a + a^3").Control("a"))
///     .Subsystem("lower", s => s.State("b", "-2*b + a"))
///     .Initial("a", 0.5)
///     .Build();
/// </code>
/// </example>
/// <param name="name">The model's title.</param>
public sealed class ModelBuilder(string name = "model")
{
    private readonly CodeNodes _root = new();

    /// <summary>Defines a constant that equations can use.</summary>
    public ModelBuilder Parameter(string name, double value) => SetNumber("parameters", name, value);

    /// <summary>
    /// Names an expression in states, inputs, parameters and other definitions, for equations to use.
    /// </summary>
    public ModelBuilder Definition(string name, string expression)
    {
        _root["definitions"].Set(name, expression);
        return this;
    }

    /// <summary>Adds a subsystem, or adds to the one that has this name.</summary>
    public ModelBuilder Subsystem(string name, Action<SubsystemBuilder> describe)
    {
        ArgumentNullException.ThrowIfNull(describe);
        describe(new SubsystemBuilder(_root["subsystems"][name]));
        return this;
    }

    /// <summary>
    /// Guesses a state's equilibrium, which <see cref="Build()"/> refines, or gives a named input's offset.
    /// The default is 0.
    /// </summary>
    public ModelBuilder Equilibrium(string state, double guess) => SetNumber("equilibrium", state, guess);

    /// <summary>Sets a state's value at time 0. By default it starts at its equilibrium.</summary>
    public ModelBuilder Initial(string state, double value) => SetNumber("initial", state, value);

    /// <summary>Adds a jump to a state at a positive time. Jumps at the same time act together.</summary>
    public ModelBuilder Disturbance(double time, string state, double jump)
    {
        var disturbance = _root.AppendObject("disturbances");
        disturbance.Set("time", time);
        disturbance["add"].Set(state, jump);
        return this;
    }

    /// <summary>Chooses how the subsystems' designs are coordinated.</summary>
    public ModelBuilder Policy(Policy policy) => Set("design.policy", policy.Name());

    /// <summary>
    /// Sets any key of the model file to a word or an expression: <c>Set("simulation.control", "sampled")</c>.
    /// </summary>
    public ModelBuilder Set(string key, string value)
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(value);
        Overrides.Apply(_root.Node, $"{key}={value}", label: key);
        return this;
    }

    /// <summary>Sets any key of the model file to a number: <c>Set("design.min-decay-rate", 0.05)</c>.</summary>
    public ModelBuilder Set(string key, double value) => Set(key, CodeNodes.Numeral(value));

    /// <summary>
    /// Checks the model, refines its equilibrium and derives the neighbours. The builder can be changed and used again.
    /// </summary>
    /// <exception cref="InputException">The model is faulty. The message starts with the key at fault.</exception>
    public NetworkModel Build() => Build(SizeLimits.Default);

    /// <summary>As <see cref="Build()"/>, without the limits on the model's size.</summary>
    /// <exception cref="InputException">The model is faulty.</exception>
    public NetworkModel BuildLarge() => Build(SizeLimits.Lifted);

    private NetworkModel Build(SizeLimits limits) =>
        ModelAssembler.Assemble(_root.Node, name, textLength: limits.FileBytes, limits);

    private ModelBuilder SetNumber(string section, string key, double value)
    {
        _root[section].Set(key, value);
        return this;
    }
}
