using ActorControl.Certificates;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Reporting.Export;

/// <summary>What exported code says of itself, in every language alike.</summary>
internal static class ControllerWording
{
    public const string Laws =
        "Every input at a state. Both are in the model's own coordinates and units, and offsets are included.";

    public const string ProvedSet =
        "Whether a state is in the proved set, up to rounding. One with an infinity or a NaN never is.";

    public const string Integrals = "The integral of term(s) - term(0) from 0 to upper, by Gauss's rule on panels.";

    public const string Term = "A term of the equations that V integrates.";

    private const string NothingOutside =
        "Outside the proved set nothing is proved, not even a limit on an input: the laws do not saturate.";

    private const string ExactLaws = "The laws are computed exactly. This code has their very coefficients, "
        + "and rounds each operation to double precision.";

    /// <summary>Opens a file with what the verification says was proved and assumed of the design at time 0.</summary>
    public static void WriteHeader(this CodeWriter code, Controller controller)
    {
        // No text of the model may reach the first two lines, where Python looks for the name of an encoding.
        code.Comment("A feedback controller, written by actor-control from a result that passed its exact check.");
        code.Comment("");
        code.Comment(controller.Model.Name, label: "Model:    ");

        var atStart = controller.Design with { Redesigns = [] };
        var verdict = Verdicts.Of(controller.Verification with { Design = atStart, Regions = null });
        Statement[] statements =
        [
            .. verdict.Statements,
            new(StatementKind.Assumption, ExactLaws),
            new(StatementKind.Warning, NothingOutside),
            .. Statements.Say(StatementKind.Warning, LeftOut(controller.Design)),
        ];
        foreach (var (kind, text) in statements.OrderBy(statement => statement.Kind))
        {
            code.Comment(text, label: kind switch
            {
                StatementKind.Proved => "Proved:   ",
                StatementKind.Assumption => "Assumed:  ",
                StatementKind.Warning => "Warning:  ",
                _ => "Note:     ",
            });
        }
    }

    /// <summary>A sentence if the result has redesigns; nothing otherwise.</summary>
    public static string[] LeftOut(NetworkDesign design) => design.Redesigns.IsEmpty ? [] :
    [
        $"Only the design at time 0 is exported. The result also has {Count(design.Redesigns.Length, "redesign")}, and "
        + $"the proof of these laws ends at the disturbance at t = {Number(design.Redesigns[0].Time)}.",
    ];

    /// <summary>Each state's name, equilibrium and, if the result has one, its proved range.</summary>
    public static IEnumerable<string> OfStates(Controller controller)
    {
        var ranges = controller.Design.Subsystems.SelectMany(entry => entry.Ranges).ToLookup(range => range.State);
        string Range(int state) =>
            ranges[state].FirstOrDefault() is { } range ? $", and stays within {Between(range.Low, range.High)}" : "";
        return controller.Model.StateNames.Select(
            (name, state) => $"{name} rests at {Number(controller.Design.Equilibrium[state])}{Range(state)}.");
    }

    public static string Of(Actuator actuator)
    {
        var (input, offset, law) = actuator;
        var subject = input.IsNamed ? input.Name : $"{Label(input)}, which is added to the rate of {input.Name},";
        if (law is null)
        {
            return $"{subject} is held at {Number(offset)}.";
        }

        var range = StateRange.Around(input.Variable, offset, law.Bound);
        return $"{subject} rests at {Number(offset)}, and stays within {Between(range.Low, range.High)}.";
    }

    public static string Of(LocalController part)
    {
        var inputs = string.Join(", ", part.Inputs.Select(actuator => Label(actuator.Input)));
        var states = string.Join(", ", part.Subsystem.StateNames);
        return part.Inputs.IsEmpty
            ? $"The subsystem {part.Subsystem.Name}, with the states [{states}], has no input."
            : $"The subsystem {part.Subsystem.Name} alone: its inputs [{inputs}] from its own states [{states}].";
    }
}
