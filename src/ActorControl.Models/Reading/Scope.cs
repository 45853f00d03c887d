using ActorControl.Algebra;
using ActorControl.Models.Expressions;
using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>The states and parameters of the model being read, and the expressions over them.</summary>
internal sealed class Scope(long textLength) : IVocabulary
{
    private readonly BoundedAlgebra _algebra = new(ModelLimits.BaseWork + textLength, ModelLimits.Degree);
    private readonly Dictionary<string, Symbol> _symbols = [];
    private readonly List<string> _stateNames = [];
    private long _terms;

    public IReadOnlyList<string> StateNames => _stateNames;

    public IEnumerable<string> Names => _symbols.Values.Select(symbol => symbol.Name);

    /// <summary>Editors differ on whether an accent is a character of its own, so names are compared in composed form.</summary>
    public static string Canonical(string name) => System.Text.Ascii.IsValid(name) || !ExpressionLexer.IsName(name) ? name : name.Normalize();

    public static void RequireName(Key key, string kind)
    {
        if (!ExpressionLexer.IsName(key.Name))
        {
            throw key.Place.Error($"{key} cannot name a {kind}. Use a letter or '_', followed by letters, digits and '_'.");
        }
    }

    public void DefineParameter(Key key, Rational value) => _symbols[Canonical(key.Name)] = new Symbol(key.Name, value, null);

    /// <summary>The number of a state, which is the next free one if the name is new.</summary>
    public int DefineState(Key key)
    {
        RequireName(key, "state");
        var canonical = Canonical(key.Name);
        if (_symbols.TryGetValue(canonical, out var known))
        {
            return known.State ?? throw key.Place.Error($"{key} is both a parameter and a state. Rename one of them.");
        }

        _symbols[canonical] = new Symbol(key.Name, Polynomial<Rational>.Variable(_stateNames.Count), _stateNames.Count);
        _stateNames.Add(key.Name);
        return _stateNames.Count - 1;
    }

    public int State(Key key) =>
        _symbols.GetValueOrDefault(Canonical(key.Name))?.State
        ?? throw key.Place.Error($"unknown state {key}.{Spelling.Suggest(key.Name, _stateNames)}");

    /// <summary>Whether any expression so far has used the parameter.</summary>
    public bool IsUsed(Key parameter) => _symbols[Canonical(parameter.Name)].IsUsed;

    public Polynomial<Rational> Polynomial(Field field)
    {
        var scalar = field.Value as ScalarNode ?? field.Value.AsScalar(field.Key.ToString());
        var value = Expand(scalar);
        CountTerms(value.Terms.Length, scalar.Place);
        return value.Terms.All(term => term.Coefficient.FitsDouble())
            ? value
            : throw scalar.Place.Error($"{scalar.Description} gives a number outside the limits of a double (1e-307 to 1e308). Change the units.");
    }

    /// <summary>A number, or a constant expression of the parameters.</summary>
    public Rational Number(Field field) => Polynomial(field) is { Degree: 0 } constant
        ? constant[Monomial.One]
        : throw field.Value.Place.Error($"{field.Key} must be a constant, but {field.Value.Description} depends on a state.");

    /// <summary>The numbers in an object whose keys are states.</summary>
    public IEnumerable<(int State, Rational Value, Field Field)> NumbersByState(Field? section)
    {
        var seen = new HashSet<int>();
        foreach (var field in Section.FieldsOf(section))
        {
            var state = State(field.Key);
            yield return seen.Add(state) ? (state, Number(field), field) : throw field.Key.Place.Error($"the state {field.Key} is given twice.");
        }
    }

    /// <summary>Counts terms that the model will keep in memory.</summary>
    public void CountTerms(long terms, Place place)
    {
        if ((_terms += terms) > ModelLimits.Terms)
        {
            throw place.Error($"the model has more than the limit of {Printable.Count(ModelLimits.Terms)} terms.");
        }
    }

    Polynomial<Rational>? IVocabulary.ValueOfName(string name)
    {
        var symbol = _symbols.GetValueOrDefault(Canonical(name));
        symbol?.IsUsed = true;
        return symbol?.Value;
    }

    Rational? IVocabulary.ValueOfNumber(ReadOnlySpan<char> numeral) => Numerals.Exact(numeral);

    private Polynomial<Rational> Expand(ScalarNode scalar)
    {
        try
        {
            return new ExpressionParser(scalar.Text, this, _algebra).Parse();
        }
        catch (ExpressionException fault)
        {
            throw scalar.PlaceOf(fault.Offset).Error(fault.Message);
        }
    }

    private sealed record Symbol(string Name, Polynomial<Rational> Value, int? State)
    {
        public bool IsUsed { get; set; }
    }
}
