using ActorControl.Algebra;
using ActorControl.Models.Expressions;
using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>
/// The names of the model being read. States are the variables from 0 up, and named inputs follow them.
/// </summary>
internal sealed class Scope : IVocabulary
{
    private readonly Dictionary<string, Symbol> _symbols = [];
    private readonly List<string> _variableNames = [];
    private bool _hasUsedPi;

    private enum Kind
    {
        Parameter,
        State,
        Input,
        Definition,
    }

    public int StateCount { get; private set; }

    /// <summary>The states' names, and then the inputs'.</summary>
    public IReadOnlyList<string> VariableNames => _variableNames;

    public IEnumerable<string> Names => _symbols.Values.Select(symbol => symbol.Name);

    /// <summary>
    /// Editors differ on whether an accent is a character of its own, so names are compared in composed form.
    /// </summary>
    public static string Canonical(string name) =>
        System.Text.Ascii.IsValid(name) || !ExpressionLexer.IsName(name) ? name : name.Normalize();

    public static void RequireName(Key key, string kind)
    {
        if (!ExpressionLexer.IsName(key.Name))
        {
            throw key.Place.Error(
                $"{key} cannot name {WithArticle(kind)}. Use a letter or '_', followed by letters, digits and '_'.");
        }
    }

    public void DefineParameter(Key key, Constant value) => Define(key, Kind.Parameter, value);

    public void DefineDefinition(Key key, Expression value) => Define(key, Kind.Definition, value);

    /// <summary>Gives a parameter or a definition another value in the expressions that are read from now on.</summary>
    public void Redefine(Key key, Expression value) =>
        _symbols[Canonical(key.Name)] = Find(key)! with { Value = value };

    /// <summary>The number of a state, which is the next free one if the name is new.</summary>
    public int DefineState(Key key)
    {
        if (Find(key) is { Kind: Kind.State, Value: Variable known })
        {
            return known.Number;
        }

        StateCount++;
        return DefineVariable(key, Kind.State);
    }

    /// <summary>The number of a new input. All states must have been defined.</summary>
    public int DefineInput(Key key) => DefineVariable(key, Kind.Input);

    public int State(Key key) => Find(key) switch
    {
        { Kind: Kind.State, Value: Variable state } => state.Number,
        { Kind: Kind.Input } => throw key.Place.Error($"{key} is an input, and only a state can stand here."),
        _ => throw key.Place.Error(
            $"unknown state {key}.{Spelling.Suggest(key.Name, _variableNames.Take(StateCount))}"),
    };

    public int StateOrInput(Key key) => Find(key) is { Kind: Kind.State or Kind.Input, Value: Variable variable }
        ? variable.Number
        : throw key.Place.Error(
            $"unknown state {(_variableNames.Count > StateCount ? "or input " : "")}{key}."
            + Spelling.Suggest(key.Name, _variableNames));

    /// <summary>Whether any expression so far has used the name.</summary>
    public bool IsUsed(Key name) => Find(name)!.IsUsed;

    Expression? IVocabulary.ValueOfName(string name, int at)
    {
        if (!_symbols.TryGetValue(Canonical(name), out var symbol))
        {
            _hasUsedPi |= name == "pi";
            return name is "pi" or "π" ? new Constant(at, Elementary.Pi) { Identity = "pi" } : null;
        }

        symbol.IsUsed = true;
        return symbol.Value.Operands.IsEmpty ? symbol.Value with { At = at } : symbol.Value;
    }

    Rational? IVocabulary.ValueOfNumber(ReadOnlySpan<char> numeral) => Numerals.Exact(numeral);

    private static string WithArticle(string noun) => noun is ['i', ..] ? $"an {noun}" : $"a {noun}";

    private static string Noun(Kind kind) => kind.ToString().ToLowerInvariant();

    private Symbol? Find(Key key) => _symbols.GetValueOrDefault(Canonical(key.Name));

    private int DefineVariable(Key key, Kind kind)
    {
        RequireName(key, kind == Kind.State ? "state" : "input");
        Define(key, kind, new Variable(0, _variableNames.Count));
        _variableNames.Add(key.Name);
        return _variableNames.Count - 1;
    }

    private void Define(Key key, Kind kind, Expression value)
    {
        if (Find(key) is { Kind: var earlier })
        {
            throw key.Place.Error(earlier == kind
                ? $"the {Noun(kind)} {key} is given twice. Names are global, so rename one."
                : $"{key} is both {WithArticle(Noun(earlier))} and {WithArticle(Noun(kind))}. Rename one of them.");
        }

        if (key.Name == "pi" && _hasUsedPi)
        {
            throw key.Place.Error(
                $"{key} names {WithArticle(Noun(kind))} here, but a parameter uses it as a constant. Rename it, "
                + "or write π there.");
        }

        _symbols[Canonical(key.Name)] = new Symbol(key.Name, kind, value);
    }

    private sealed record Symbol(string Name, Kind Kind, Expression Value)
    {
        public bool IsUsed { get; set; }
    }
}
