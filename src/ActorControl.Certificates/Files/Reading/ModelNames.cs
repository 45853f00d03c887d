using System.Globalization;
using ActorControl.Algebra;
using ActorControl.Models;
using ActorControl.Models.Expressions;

namespace ActorControl.Certificates.Files;

/// <summary>Turns the names in a stored file into the numbers that they have in the user's model.</summary>
internal sealed class ModelNames(NetworkModel model)
{
    private const int MaxMonomialDegree = 256;

    private readonly Dictionary<string, int> _states = Numbered(model.StateNames);
    private readonly Dictionary<string, int> _subsystems = Numbered(model.SubsystemNames);

    private Dictionary<string, int> Variables =>
        field ??= model.InputNames.IsEmpty ? _states : Numbered(model.StateNames.AddRange(model.InputNames));

    private Dictionary<string, int> Errors => field ??= model.Margins.Tolerances
        .Select((_, k) => model.FirstError + k).ToDictionary(model.NameOf);

    /// <summary>Channels are #1, #2 and so on, which no state can be called. Null for any other variable.</summary>
    public static string? ChannelName(int variable) =>
        variable < Channel.FirstVariable
            ? null
            : string.Create(CultureInfo.InvariantCulture, $"#{variable - Channel.FirstVariable + 1}");

    /// <summary>An object's members by controlled state or named input.</summary>
    public SortedList<int, JsonPlace> SomeInputs(JsonPlace place) =>
        Some(place, Variables, model.InputNames.IsEmpty ? "state" : "state or input");

    /// <summary>The offsets of one subsystem's named inputs, in their order, from its entry.</summary>
    public IEnumerable<double> OffsetsOf(int subsystem, JsonPlace entry)
    {
        var offsets = entry.Optional("offset") is { } given ? SomeInputs(given) : [];
        var named = model.Subsystems[subsystem].Inputs.Where(input => input.IsNamed);
        return offsets.Keys.SequenceEqual(named.Select(input => input.Variable))
            ? offsets.Values.Select(offset => offset.Number())
            : throw entry.Mismatch(
                $"the offsets here are not those of the named inputs of '{model.SubsystemNames[subsystem]}'");
    }

    /// <summary>The offsets of all named inputs, from an object with an entry for every subsystem.</summary>
    public ImmutableArray<double> Offsets(JsonPlace subsystems) =>
        [.. EverySubsystem(subsystems).SelectMany((entry, i) => OffsetsOf(i, entry))];

    /// <summary>An object's members by the error of a parameter.</summary>
    public SortedList<int, JsonPlace> SomeErrors(JsonPlace place) => Some(place, Errors, "tolerance");

    /// <summary>An object's members by state.</summary>
    public SortedList<int, JsonPlace> SomeStates(JsonPlace place) => Some(place, _states, "state");

    /// <summary>An object's members by subsystem.</summary>
    public SortedList<int, JsonPlace> SomeSubsystems(JsonPlace place) => Some(place, _subsystems, "subsystem");

    /// <summary>An object with a number for every state.</summary>
    public ImmutableArray<double> Point(JsonPlace place) =>
        [.. Every(place, SomeStates(place), model.StateNames, "state").Select(value => value.Number())];

    /// <summary>An object with a member for every subsystem.</summary>
    public IList<JsonPlace> EverySubsystem(JsonPlace place) =>
        Every(place, SomeSubsystems(place), model.SubsystemNames, "subsystem");

    public Polynomial<double> Polynomial(JsonPlace place)
    {
        var text = place.Text();
        try
        {
            return PolynomialParser.TryParse(text, _states) ?? throw place.Mismatch(PolynomialParser.NotADouble);
        }
        catch (ExpressionException failure)
        {
            var name = new string([.. text.Skip(failure.Offset).TakeWhile(letter => !"+-*/^() ".Contains(letter))]);
            throw ExpressionLexer.IsName(name) && !_states.ContainsKey(name)
                ? place.Mismatch($"the model has no state '{name}'")
                : place.Error($"character {failure.Offset + 1} of this polynomial: {failure.Message}");
        }
    }

    /// <summary>A product of powers such as <c>x^2*y</c>, or <c>1</c>.</summary>
    public Monomial Monomial(JsonPlace place)
    {
        var text = place.Text();
        if (_states.TryGetValue(text, out var only))
        {
            return Algebra.Monomial.Of(only);
        }

        var factors = new List<int>();
        foreach (var power in text == "1" ? [] : text.Split('*'))
        {
            var (name, exponent) = power.Split('^') switch
            {
                [{ Length: > 0 } state] => (state, 1),
                [var state, var digits] when TryParseExponent(digits, out var n) => (state, n),
                _ => throw place.Error("expected a monomial such as x^2*y"),
            };
            factors.AddRange(Enumerable.Repeat(StateOrChannel(name, place), exponent));
            if (factors.Count > MaxMonomialDegree)
            {
                throw place.Error($"this monomial's degree is above the limit of {MaxMonomialDegree}");
            }
        }

        return Algebra.Monomial.Of([.. factors]);
    }

    private static bool TryParseExponent(string digits, out ushort exponent) =>
        ushort.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out exponent);

    private int StateOrChannel(string name, JsonPlace place) =>
        name is ['#', .. var digits]
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && number is > 0 and < Channel.FirstVariable
            ? Channel.FirstVariable + number - 1
            : name is ['~', ..] ? Find(Errors, name, "tolerance", place) : Find(_states, name, "state", place);

    private static int Find(Dictionary<string, int> numbers, string name, string kind, JsonPlace place) =>
        numbers.TryGetValue(name, out var number) ? number : throw place.Mismatch($"the model has no {kind} '{name}'");

    private static Dictionary<string, int> Numbered(ImmutableArray<string> names) =>
        names.Index().ToDictionary(n => n.Item, n => n.Index);

    private static SortedList<int, JsonPlace> Some(JsonPlace place, Dictionary<string, int> numbers, string kind) =>
        new(place.Members()
            .ToDictionary(member => Find(numbers, member.Key, kind, member.Value), member => member.Value));

    private static IList<JsonPlace> Every(
        JsonPlace place, SortedList<int, JsonPlace> found, ImmutableArray<string> names, string kind) =>
        found.Count == names.Length
            ? found.Values
            : throw place.Mismatch(
                $"the model's {kind} '{names.Where((_, number) => !found.ContainsKey(number)).First()}' is missing");
}
