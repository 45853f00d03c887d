using ActorControl.Algebra;
using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>What a model says of one subsystem, before the equilibrium is known.</summary>
internal sealed record DeclaredSubsystem(Key Key, ImmutableArray<int> States, ImmutableArray<Input> Inputs, Polynomial<Rational>? Lyapunov);

/// <summary>Reads the <c>subsystems</c> section. All states are numbered first, since an equation may use a later one.</summary>
internal sealed class SubsystemReader
{
    private static readonly string[] Keys = ["dynamics", "controlled", "control-limit", "lyapunov"];

    private readonly Scope _scope;
    private readonly List<Field> _definitions = [];
    private readonly List<Polynomial<Rational>> _equations = [];
    private readonly HashSet<int> _shared = [];

    public SubsystemReader(Field section, Scope scope)
    {
        _scope = scope;
        var subsystems = Section.FieldsOf(section);
        if (subsystems.Count == 0)
        {
            throw section.Key.Place.Error("'subsystems' is empty. A model needs at least one.");
        }

        var states = subsystems.Select(subsystem => DefineStates(subsystem, subsystems)).ToList();
        Subsystems = [.. subsystems.Select((subsystem, index) => Read(subsystem, states[index]))];
    }

    public ImmutableArray<DeclaredSubsystem> Subsystems { get; }

    /// <summary>Each state's equation as written.</summary>
    public ImmutableArray<Polynomial<Rational>> Equations => [.. _equations];

    /// <summary>Where each state's equation first stands.</summary>
    public ImmutableArray<Place> Places => [.. _definitions.Select(definition => definition.Value.Place)];

    private ImmutableArray<int> DefineStates(Field subsystem, IReadOnlyList<Field> all)
    {
        var dynamics = Section.FieldsOf(new Section(subsystem, Keys)["dynamics"]);
        if (dynamics.Count == 0)
        {
            var others = all.Select(other => other.Key.Name).Where(name => name != subsystem.Key.Name);
            var hint = subsystem.Key.Place.Source.IsFile ? null : Spelling.Suggest(subsystem.Key.Name, others);
            throw subsystem.Key.Place.Error($"the subsystem {subsystem.Key} has no 'dynamics'.{hint ?? " Give one equation for each state."}");
        }

        if (dynamics.Count > ModelLimits.StatesPerSubsystem)
        {
            throw subsystem.Key.Place.Error($"the subsystem {subsystem.Key} has {Printable.Count(dynamics.Count)} states, "
                + $"and the limit is {ModelLimits.StatesPerSubsystem}. Split it into smaller ones.");
        }

        var states = new SortedSet<int>();
        foreach (var definition in dynamics)
        {
            if (Keys.Contains(definition.Key.Name))
            {
                throw definition.Key.Place.Error($"{definition.Key} belongs beside 'dynamics', not inside it. Move it past the closing brace.");
            }

            var state = _scope.DefineState(definition.Key);
            if (!states.Add(state))
            {
                throw definition.Key.Place.Error($"the state {definition.Key} is given twice.");
            }

            if (state == _definitions.Count)
            {
                _definitions.Add(definition);
            }
            else
            {
                _shared.Add(state);
            }
        }

        return [.. states];
    }

    private DeclaredSubsystem Read(Field subsystem, ImmutableArray<int> states)
    {
        var section = new Section(subsystem, Keys);
        foreach (var definition in Section.FieldsOf(section["dynamics"]))
        {
            ReadEquation(definition);
        }

        var lyapunov = section["lyapunov"] is { } given ? ReadLyapunov(given, states) : null;
        return new DeclaredSubsystem(subsystem.Key, states, ReadInputs(section, states), lyapunov);
    }

    private void ReadEquation(Field definition)
    {
        var (state, equation) = (_scope.State(definition.Key), _scope.Polynomial(definition));
        if (state == _equations.Count)
        {
            _equations.Add(equation);
        }
        else if (!equation.Equals(_equations[state]))
        {
            throw definition.Key.Place.Error(
                $"the state {definition.Key} conflicts with its equation at {_definitions[state].Key.Place}. "
                + "State names are global: rename one, or give both the same equation to share the state.");
        }
    }

    private ImmutableArray<Input> ReadInputs(Section section, ImmutableArray<int> states)
    {
        var limits = new SortedList<int, Rational?>();
        foreach (var item in Section.ItemsOf(section["controlled"]))
        {
            var name = new Key(item.AsScalar("a controlled state").Text.Trim(), item.Place);
            limits[ControlledState(name, states)] = null;
        }

        foreach (var (state, limit, (key, value)) in _scope.NumbersByState(section["control-limit"]))
        {
            if (!limits.ContainsKey(state))
            {
                throw key.Place.Error($"{key} has a control-limit, but is not in this subsystem's 'controlled' list.");
            }

            limits[state] = limit > 0 ? limit : throw value.Place.Error($"a control-limit must be positive, but is {value.Description}.");
        }

        return [.. limits.Select(input => new Input(input.Key, input.Value))];
    }

    private int ControlledState(Key name, ImmutableArray<int> states)
    {
        var state = _scope.State(name);
        if (states.BinarySearch(state) < 0)
        {
            throw name.Place.Error($"{name} is a state of another subsystem. A subsystem controls only its own states.");
        }

        return !_shared.Contains(state) ? state : throw name.Place.Error(
            $"the shared state {name} cannot be controlled: its input would also enter the other owners' Lyapunov functions, "
            + "which their proofs do not cover. Control a state that only this subsystem has.");
    }

    private Polynomial<Rational> ReadLyapunov(Field given, ImmutableArray<int> states)
    {
        var function = _scope.Polynomial(given);
        var variables = function.Variables();
        var fault = NameOfFirst(variables.Except(states)) is { } foreign ? $"uses {foreign}, which is not a state of this subsystem."
            : NameOfFirst(states.Except(variables)) is { } missing ? $"lacks the state {missing}, so it is not positive definite."
            : function.MinDegree < 2 ? "has a constant or linear term. Write it in deviations from the equilibrium, so that it is least at 0."
            : null;
        return fault is null ? function : throw given.Value.Place.Error($"the Lyapunov function {fault}");
    }

    private string? NameOfFirst(IEnumerable<int> states) => states.Select(state => Printable.Quote(_scope.StateNames[state])).FirstOrDefault();
}
