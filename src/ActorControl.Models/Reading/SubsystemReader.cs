using ActorControl.Algebra;
using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>A state that the operating point must hold at a value.</summary>
internal sealed record SetPoint(int State, double Value, Field Field);

/// <summary>What a model says of one subsystem, before the equilibrium is known.</summary>
/// <param name="Field">Its entry in the model.</param>
/// <param name="Outline">The subsystem without its equations.</param>
/// <param name="SetPoints">If there are any, the offsets of its named inputs are solved for.</param>
internal sealed record DeclaredSubsystem(Field Field, Subsystem Outline, ImmutableArray<SetPoint> SetPoints)
{
    public IReadOnlyList<Field> FieldsOf(string key) => Section.FieldsOf(new Section(Field, SubsystemReader.Keys)[key]);
}

/// <summary>
/// Reads the <c>subsystems</c> section but for its equations, which may use the states and inputs of later subsystems.
/// </summary>
internal sealed class SubsystemReader
{
    public static readonly string[] Keys =
        ["dynamics", "inputs", "controlled", "set-point", "control-limit", "state-limit", "lyapunov"];

    private readonly ExpressionReader _reader;
    private readonly Scope _scope;
    private readonly IReadOnlyList<Field> _subsystems;
    private readonly List<ImmutableArray<int>> _states;
    private readonly List<ImmutableArray<int>> _inputs;
    private readonly List<Field> _equations = [];
    private readonly HashSet<int> _shared = [];

    /// <summary>Numbers the states and the inputs.</summary>
    public SubsystemReader(Field section, ExpressionReader reader)
    {
        (_reader, _scope, _subsystems) = (reader, reader.Scope, Section.FieldsOf(section));
        if (_subsystems.Count == 0)
        {
            throw section.Key.Place.Error("'subsystems' is empty. A model needs at least one.");
        }

        _states = [.. _subsystems.Select(subsystem => DefineStates(subsystem, _subsystems))];
        _inputs = [.. _subsystems.Select(subsystem =>
            NamesIn(new Section(subsystem, Keys), "inputs").Select(_scope.DefineInput).ToImmutableArray())];
    }

    /// <summary>Where each state's equation first stands.</summary>
    public IReadOnlyList<Field> Equations => _equations;

    public bool IsShared(int state) => _shared.Contains(state);

    public ImmutableArray<DeclaredSubsystem> Read() => [.. _subsystems.Select(Read)];

    private static IEnumerable<Key> NamesIn(Section section, string key) =>
        Section.ItemsOf(section[key]).Select(
            item => new Key(item.AsScalar($"a name in '{key}'").Text.Trim(), item.Place));

    private ImmutableArray<int> DefineStates(Field subsystem, IReadOnlyList<Field> all)
    {
        var dynamics = Section.FieldsOf(new Section(subsystem, Keys)["dynamics"]);
        if (dynamics.Count == 0)
        {
            var others = all.Select(other => other.Key.Name).Where(name => name != subsystem.Key.Name);
            var hint = subsystem.Key.Place.Source.IsFile ? null : Spelling.Suggest(subsystem.Key.Name, others);
            throw subsystem.Key.Place.Error(
                $"the subsystem {subsystem.Key} has no 'dynamics'.{hint ?? " Give one equation for each state."}");
        }

        if (dynamics.Count > ModelLimits.StatesPerSubsystem)
        {
            throw subsystem.Key.Place.Error(
                $"the subsystem {subsystem.Key} has {Printable.Count(dynamics.Count)} states, "
                + $"and the limit is {ModelLimits.StatesPerSubsystem}. Split it into smaller ones.");
        }

        var states = new SortedSet<int>();
        foreach (var definition in dynamics)
        {
            // A state may be called 'inputs', but its equation is never a list.
            if (Keys.Contains(definition.Key.Name) && (definition.Key.Name != "inputs" || definition.Value is ListNode))
            {
                throw definition.Key.Place.Error(
                    $"{definition.Key} belongs beside 'dynamics', not inside it. Move it past the closing brace.");
            }

            var state = _scope.DefineState(definition.Key);
            if (!states.Add(state))
            {
                throw definition.Key.Place.Error($"the state {definition.Key} is given twice.");
            }

            if (state == _equations.Count)
            {
                _equations.Add(definition);
            }
            else
            {
                _shared.Add(state);
            }
        }

        return [.. states];
    }

    private DeclaredSubsystem Read(Field subsystem, int index)
    {
        var (section, states) = (new Section(subsystem, Keys), _states[index]);
        var outline = new Subsystem
        {
            Index = index,
            Name = subsystem.Key.Name,
            States = states,
            StateNames = ImmutableArray.CreateRange(states, state => _scope.VariableNames[state]),
            Inputs = ReadInputs(section, states, _inputs[index]),
            StateLimits = ReadStateLimits(section["state-limit"], states),
            GivenLyapunov = section["lyapunov"] is { } given ? ReadLyapunov(given, states) : null,
        };
        var setPoints = _reader.Constants(section["set-point"], key => OwnState(key, states, "holds"))
            .Select(point => new SetPoint(point.Variable, point.Value.Middle.ToDouble(), point.Field));
        return new DeclaredSubsystem(subsystem, outline, [.. setPoints]);
    }

    private ImmutableArray<Input> ReadInputs(Section section, ImmutableArray<int> states, ImmutableArray<int> named)
    {
        var limits = new SortedList<int, Limits>();
        var controlled = NamesIn(section, "controlled").Select(name => ControlledState(name, states));
        int[] listed = [.. named.Concat(controlled).Distinct()];
        foreach (var variable in listed)
        {
            limits[variable] = default;
        }

        foreach (var field in Section.FieldsOf(section["control-limit"]))
        {
            var variable = _scope.StateOrInput(field.Key);
            limits[variable] = limits.ContainsKey(variable)
                ? LimitsReader.Read(field, "control-limit", _reader)
                : throw field.Key.Place.Error(
                    $"{field.Key} has a control-limit, but is not in this subsystem's 'controlled' list or "
                    + "its 'inputs'.");
        }

        Input At(int variable, int position) =>
            new(variable, _scope.VariableNames[variable], limits[variable]) { Position = position };
        return [.. listed.Select(At).OrderBy(input => input.Variable)];
    }

    private ImmutableArray<StateLimit> ReadStateLimits(Field? section, ImmutableArray<int> states)
    {
        var limits = new StateLimit[section is null ? 0 : states.Length];
        foreach (var field in Section.FieldsOf(section))
        {
            var k = states.IndexOf(OwnState(field.Key, states, "limits"));
            limits[k] = new(LimitsReader.Read(field, "state-limit", _reader), 0);
        }

        return [.. limits];
    }

    private int OwnState(Key name, ImmutableArray<int> states, string verb) =>
        _scope.State(name) is var state && states.BinarySearch(state) >= 0
        ? state
        : throw name.Place.Error($"{name} is a state of another subsystem. A subsystem {verb} only its own states.");

    private int ControlledState(Key name, ImmutableArray<int> states)
    {
        var state = OwnState(name, states, "controls");
        return !_shared.Contains(state) ? state : throw name.Place.Error(
            $"the shared state {name} cannot be controlled: its input would also enter the other owners' "
            + "Lyapunov functions, which their proofs do not cover. Control a state that only this subsystem has.");
    }

    private Polynomial<Rational> ReadLyapunov(Field given, ImmutableArray<int> states)
    {
        var tree = _reader.Tree(given);
        var function = tree.Degree is not null
            ? _reader.Expand(tree, given)
            : throw given.Value.Place.Error("the Lyapunov function must be a polynomial with rational coefficients.");
        var variables = function.Variables();
        var fault = NameOfFirst(variables.Except(states)) is { } foreign
                ? $"uses {foreign}, which is not a state of this subsystem."
            : NameOfFirst(states.Except(variables)) is { } missing
                ? $"lacks the state {missing}, so it is not positive definite."
            : function.MinDegree < 2
                ? "has a constant or linear term. Write it in deviations from the equilibrium, "
                    + "so that it is least at 0."
            : null;
        return fault is null ? function : throw given.Value.Place.Error($"the Lyapunov function {fault}");
    }

    private string? NameOfFirst(IEnumerable<int> states) =>
        states.Select(state => Printable.Quote(_scope.VariableNames[state])).FirstOrDefault();
}
