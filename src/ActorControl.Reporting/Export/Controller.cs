using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Reporting.Export;

/// <summary>One entry of the vector of inputs. Its value is the offset plus the law, if it has one.</summary>
internal sealed record Actuator(Input Input, double Offset, ControlLaw? Law);

/// <summary>One subsystem's share of the controller.</summary>
/// <param name="Subsystem">The subsystem.</param>
/// <param name="Name">The name of its function.</param>
/// <param name="Inputs">Its inputs.</param>
/// <param name="FirstInput">Where they start in the vector of inputs.</param>
internal sealed record LocalController(
    Subsystem Subsystem, string Name, ImmutableArray<Actuator> Inputs, int FirstInput);

/// <summary>A verified design at time 0, in the order and under the names that every language uses.</summary>
internal sealed class Controller
{
    /// <param name="verification">A verification that holds, of a folder that has a design.</param>
    public Controller(Verification verification)
    {
        (Verification, Model, Design) = (verification, verification.Model, verification.Design!);
        Words = Identifiers.For([.. Model.StateNames, .. Model.InputNames]);

        var subsystemWords = Identifiers.For(Model.SubsystemNames, reserved: "is_inside");
        var (parts, inputs) = (new List<LocalController>(), new List<Actuator>());
        foreach (var (subsystem, word) in Model.Subsystems.Zip(subsystemWords))
        {
            parts.Add(new(subsystem, $"controller_{word}", InputsOf(subsystem), inputs.Count));
            inputs.AddRange(parts[^1].Inputs);
        }

        (Parts, Inputs, Tests) = ([.. parts], [.. inputs], ProvedSet.Of(Model, Design, subsystemWords));
    }

    public Verification Verification { get; }

    public NetworkModel Model { get; }

    public NetworkDesign Design { get; }

    public int StateCount => Model.StateNames.Length;

    /// <summary>The <see cref="Identifiers"/> of the states and the named inputs, by variable.</summary>
    public ImmutableArray<string> Words { get; }

    public ImmutableArray<LocalController> Parts { get; }

    public ImmutableArray<Actuator> Inputs { get; }

    /// <summary>A state is in the proved set if it passes all of these.</summary>
    public ImmutableArray<SetTest> Tests { get; }

    public IEnumerable<Integral> Integrals =>
        Tests.SelectMany(test => test.Conditions).SelectMany(condition => condition.Integrals);

    private ImmutableArray<Actuator> InputsOf(Subsystem subsystem) =>
    [
        .. subsystem.Inputs.OrderBy(input => input.Position).Select(input => new Actuator(
            input,
            input.IsNamed ? Design.Offsets[input.Variable - StateCount] : 0,
            Design.Subsystems[subsystem.Index].Control.FirstOrDefault(law => law.State == input.Variable))),
    ];
}
