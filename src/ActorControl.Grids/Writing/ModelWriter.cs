using ActorControl.Grids.Dynamics;
using ActorControl.Models;
using static ActorControl.Grids.Writing.Setting;

namespace ActorControl.Grids.Writing;

/// <summary>A state of the written model: one entry of the system's state, less another if that is given.</summary>
internal sealed record ModelState(string Name, int Position, int? Origin, string Rate)
{
    public double ValueIn(double[] state) => state[Position] - (Origin is { } origin ? state[origin] : 0);
}

/// <summary>A subsystem of the written model.</summary>
internal sealed record ModelPart(string Name, string Comment, ModelState[] States, string? Input = null);

/// <summary>
/// Writes a post-fault system as an ordinary model. Angles are measured from the reference machine, because only their
/// differences come to rest.
/// </summary>
/// <param name="system">The system.</param>
/// <param name="hasInputs">Whether each machine gets an input.</param>
internal abstract class ModelWriter(PostFaultSystem system, bool hasInputs)
{
    /// <summary>
    /// A clearing time needs convergence at any rate, and a higher one would only shrink the proved set.
    /// </summary>
    private const double LeastDecayRate = 1e-4;

    /// <summary>
    /// A smaller guess is rounding error. It is left out, which also guesses 0 but expects no exact match.
    /// </summary>
    private const double LeastGuess = 1e-6;

    private const double Duration = 10, SamplePeriod = 0.02;

    public IReadOnlyList<ModelPart> Parts => field ??= [.. MakeParts().Where(part => part.States.Length > 0)];

    protected Grid Grid => system.Grid;

    protected Machine Reference => Grid.Machines[Grid.Reference];

    /// <summary>The machines that have inertia, with their positions.</summary>
    protected IEnumerable<(int Index, Machine Item)> Swinging =>
        Grid.Machines.Index().Where(machine => !machine.Item.IsInfinite);

    protected bool HasInputs => hasInputs;

    /// <summary>The equations and the meaning of the states, for the file's head.</summary>
    protected abstract string Explanation { get; }

    public static ModelWriter For(PostFaultSystem system, bool hasInputs) => system is ClassicalSystem classical
        ? new ClassicalWriter(classical, hasInputs)
        : new PreservingWriter((PreservingSystem)system, hasInputs);

    /// <summary>The whole file.</summary>
    /// <param name="start">The system's state at time 0.</param>
    /// <param name="fault">The bus's number and the clearing time that led to that state, if there was a fault.</param>
    /// <exception cref="InputException">The system has no equilibrium.</exception>
    public Setting Write(double[] start, (int Bus, double Seconds)? fault)
    {
        var equilibrium = system.Equilibrium ?? throw new InputException(
            $"--trip {Grid.Options.Trip}: no stable equilibrium was found without this branch, so there is no model "
            + "to write. Trip another branch, or lower the transfer across this one.");
        IEnumerable<Setting> Values(double[] all) =>
            Parts.SelectMany(part => part.States, (_, state) => new Setting(state.Name, state.ValueIn(all)));

        var story = (fault is var (bus, seconds) ? $", fault at bus {bus} cleared after {Numeral(seconds)} s" : "")
            + (Grid.Options.Trip is { } trip ? $", {trip} open" : "");
        var title = $"{Grid.Case.Name}, {Grid.Options.ModelName} model{story}";
        var units = $"Powers are in pu of {Numeral(Grid.Case.BaseMva)} MVA, angles in rad, and speeds in rad/s "
            + $"from {Numeral(Grid.Frequency)} Hz.";
        var leastRate = LeastDecayRate * Math.Min(1, Grid.Options.Damping);
        Setting[] rate = hasInputs || leastRate == 0 ? [] : [new("min-decay-rate", leastRate)];
        var head = string.Join('\n', title, Explanation, units, Grid.FlowSummary.Replace(". ", ".\n"), Grid.Warning);
        return Block("", comment: head.TrimEnd(), members:
        [
            new("name", title),
            Block("parameters", [new("damping", Grid.Options.Damping, "D/M of each machine, in 1/s"), .. Parameters()]),
            Block("definitions", Definitions(), "The power that each node sends into the network"),
            Block("subsystems", Parts.Select(SettingOf)),
            Block("equilibrium", Values(equilibrium).Where(guess => Math.Abs((double)guess.Value) > LeastGuess)),
            Block("initial", Values(start), fault is null ? "The power flow" : "The state at clearing, as simulated"),
            Block("design", [new("policy", "joint"), .. rate], "The coupling is strong, so one function covers it all"),
            Block("simulation", [new("duration", Duration), new("sample-period", SamplePeriod)]),
        ]);
    }

    /// <summary>Factors times terms, as in "0.5*a - 2*b".</summary>
    protected static string Sum(IEnumerable<(double Factor, string Term)> terms) => string.Concat(
        terms.Where(term => term.Factor != 0).DefaultIfEmpty((Factor: 0, Term: "")).Select((term, k) =>
            (term.Factor < 0 ? (k == 0 ? "-" : " - ") : k == 0 ? "" : " + ")
            + Numeral(Math.Abs(term.Factor)) + (term.Term.Length > 0 ? $"*{term.Term}" : "")));

    /// <summary>The text of a − b − shift.</summary>
    protected static string Difference(
        (string? Name, double Constant) a, (string? Name, double Constant) b, double shift)
    {
        var constant = a.Constant - b.Constant - shift;
        var states = a.Name + (b.Name is null ? "" : a.Name is null ? $"-{b.Name}" : $" - {b.Name}");
        return states.Length == 0 ? Numeral(constant)
            : constant == 0 ? states
            : $"{states} {(constant < 0 ? '-' : '+')} {Numeral(Math.Abs(constant))}";
    }

    protected abstract IEnumerable<Setting> Parameters();

    protected abstract IEnumerable<Setting> Definitions();

    protected abstract IEnumerable<ModelPart> MakeParts();

    /// <summary>A machine's angle: a state, or a constant for the reference and for an infinite bus.</summary>
    protected (string? Name, double Constant) AngleOf(int machine) =>
        machine == Grid.Reference || Grid.Machines[machine].IsInfinite
            ? (null, Grid.Machines[machine].Angle - Reference.Angle)
            : ($"delta_{Grid.Machines[machine].Name}", 0);

    protected static IEnumerable<Setting> ParametersOf(Machine machine, double power) =>
    [
        new($"M_{machine.Name}", machine.Inertia, $"Machine {machine.Name}: 2H over the synchronous speed, and power"),
        new($"Pm_{machine.Name}", power),
    ];

    protected string Acceleration(Machine machine) =>
        $"(Pm_{machine.Name}{(hasInputs ? $" + u_{machine.Name}" : "")} - Pe_{machine.Name})/M_{machine.Name}";

    /// <summary>What turns a speed into the rate of an angle from the reference.</summary>
    protected string LessReferenceSpeed() => Reference.IsInfinite ? "" : $" - omega_{Reference.Name}";

    /// <summary>A machine whose speed is measured from the synchronous one.</summary>
    protected ModelPart PartOf(int k, string more = "")
    {
        var (machine, speed) = (Grid.Machines[k], $"omega_{Grid.Machines[k].Name}");
        ModelState[] angle = AngleOf(k).Name is { } name
            ? [new(name, k, Grid.Reference, speed + LessReferenceSpeed())]
            : [];
        var rate = $"{Acceleration(machine)} - damping*{speed}{more}";
        return PartOf(machine, [.. angle, new(speed, Grid.Machines.Length + k, Origin: null, rate)]);
    }

    protected ModelPart PartOf(Machine machine, ModelState[] states) => new(
        $"machine_{machine.Name}",
        $"Generator {machine.Generator.Id} at {Describe(Grid.Case.Buses[machine.Bus])}",
        states,
        hasInputs ? $"u_{machine.Name}" : null);

    protected static string Describe(Bus bus) => bus.IsStarPoint ? "the star point of a transformer"
        : bus.Name.Length > 0 ? $"bus {bus.Number} ({bus.Name})"
        : $"bus {bus.Number}";

    private static Setting SettingOf(ModelPart part)
    {
        Setting[] inputs = part.Input is { } input ? [new("inputs", new[] { input })] : [];
        var dynamics = Block("dynamics", part.States.Select(state => new Setting(state.Name, state.Rate)));
        return Block(part.Name, [dynamics, .. inputs], part.Comment);
    }
}
