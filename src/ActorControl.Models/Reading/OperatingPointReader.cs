using ActorControl.Algebra;
using ActorControl.Models.Derivation;
using ActorControl.Models.Equilibria;
using ActorControl.Models.Expressions;
using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>Where a network rests.</summary>
/// <param name="Point">The equilibrium, followed by the named inputs' offsets.</param>
/// <param name="Prescribed">
/// The variables whose value the model gives: set-points, and offsets that are not solved for.
/// </param>
/// <param name="Subsystems">The subsystems about that point, without their links.</param>
internal sealed record OperatingPoint(
    ImmutableArray<double> Point, ImmutableArray<int> Prescribed, IReadOnlyList<Subsystem> Subsystems);

/// <summary>
/// Finds the operating point that a model asks for, and says at its place why there is none, or why it will not do.
/// </summary>
internal sealed class OperatingPointReader(
    ImmutableArray<DeclaredSubsystem> declared,
    IReadOnlyList<Field> equationFields,
    ExpressionReader reader,
    List<string> warnings)
{
    private const int SpareInputAttempts = 8;

    private readonly OperatingPointWarnings _warnings = new(reader.Scope, warnings);

    private IReadOnlyList<string> Names => reader.Scope.VariableNames;

    public OperatingPoint Find(ImmutableArray<Polynomial<Rational>> equations, ImmutableArray<Interval?> guess)
    {
        var places = equationFields.Select(field => field.Value.Place);
        var finder = new EquilibriumFinder(equations, Names, [.. places], reader.SizeLimits);
        var (point, centred) = finder.Find([.. guess.Select(value => value?.Middle ?? 0)]);

        // Linear equations have no other isolated equilibrium to mistake this one for.
        if (equations.Any(equation => equation.Degree > 1))
        {
            _warnings.WarnIfFar(guess, point);
        }

        Subsystem Centred(DeclaredSubsystem each) =>
            Centring.About(each.Outline, [.. each.Outline.States.Select(state => centred[state])]);
        return Checked(new(point, [], [.. declared.Select(Centred)]));
    }

    public OperatingPoint Find(
        ImmutableArray<Expression> equations, ImmutableArray<Interval?> guess, ImmutableArray<Interval?> initial)
    {
        var prescribed = Prescribed(guess);
        double? Given(int variable) =>
            prescribed.TryGetValue(variable, out var value) ? value : guess[variable]?.Middle.ToDouble();
        double?[] given = [.. Enumerable.Range(0, Names.Count).Select(Given)];
        RequireDefined(
            equations,
            variable => given[variable] is { } value ? Interval.Of(value) : null,
            "at the equilibrium",
            "Check the set-points and 'equilibrium'");

        double?[] start = [.. initial.Select(value => value?.Middle.ToDouble())];
        var variables = Enumerable.Range(0, Names.Count);
        ImmutableArray<int> unknowns = [.. variables.Where(variable => !prescribed.ContainsKey(variable))];
        var search = new OperatingPointSearch(equations, Names.Count, unknowns);
        var found = search.Run(given, start) ?? throw NoOperatingPoint(equations, given, search.Offender);
        var point = WithinLimits(equations, unknowns, found);
        if (equations.Any(equation => equation.Degree is not <= 1))
        {
            var ofFreeStates = guess.Take(equations.Length)
                .Select((value, state) => prescribed.ContainsKey(state) ? null : value);
            _warnings.WarnIfFar([.. ofFreeStates], point);
        }

        Subsystem Centred(Subsystem outline) => reader.Placed(() => Centring.About(
            outline.StateLimits.IsEmpty
                ? outline with { StateLimits = [.. new StateLimit[outline.States.Length]] }
                : outline,
            equations, point, variable => Names[variable], reader.Builder));
        var subsystems = declared.Select(each => Centred(each.Outline));
        var rest = Checked(new(point, [.. prescribed.Keys.Order()], [.. subsystems]));
        RequireDefined(
            equations,
            variable => initial.ElementAtOrDefault(variable) ?? Interval.Of(point[variable]),
            "at the initial state",
            "Check 'initial'");
        _warnings.WarnOfIdleInputs(equations);
        return rest;
    }

    /// <summary>
    /// Where inputs are to spare, holds those whose offset has no room at a value that has, and solves for the others.
    /// </summary>
    private ImmutableArray<double> WithinLimits(
        ImmutableArray<Expression> equations, ImmutableArray<int> unknowns, ImmutableArray<double> found)
    {
        var point = found;
        var all = declared.SelectMany(subsystem => subsystem.Outline.Inputs);
        Input[] inputs = [.. all.Where(input => input.Variable >= equations.Length)];
        for (var attempt = 0; attempt < SpareInputAttempts; attempt++)
        {
            var free = unknowns.ToHashSet();
            var outside = inputs
                .Where(input => free.Contains(input.Variable) && !input.Limits.Admits(point[input.Variable]))
                .ToDictionary(input => input.Variable, input => input.Limits.Inside(point[input.Variable]));
            if (outside.Count == 0 || unknowns.Length - outside.Count < equations.Length)
            {
                return outside.Count == 0 ? point : found;
            }

            unknowns = unknowns.RemoveAll(outside.ContainsKey);
            double?[] given = [.. point.Select((value, variable) => outside.GetValueOrDefault(variable, value))];
            var search = new OperatingPointSearch(equations, Names.Count, unknowns);
            if (search.Run(given, new double?[equations.Length]) is not { } next)
            {
                break;
            }

            point = next;
        }

        return found;
    }

    private Dictionary<int, double> Prescribed(ImmutableArray<Interval?> guess)
    {
        var values = new Dictionary<int, double>();
        foreach (var (state, value, field) in declared.SelectMany(subsystem => subsystem.SetPoints))
        {
            if (!values.TryAdd(state, value) && values[state] != value)
            {
                throw field.Key.Place.Error($"the shared state {field.Key} has two different set-points. Keep one.");
            }
        }

        var withoutSetPoints = declared.Where(subsystem => subsystem.SetPoints.IsEmpty);
        var held = withoutSetPoints.SelectMany(subsystem => subsystem.Outline.Inputs);
        var variables = held.Select(input => input.Variable);
        foreach (var input in variables.Where(variable => variable >= reader.Scope.StateCount))
        {
            values[input] = guess[input]?.Middle.ToDouble() ?? 0;
        }

        return values;
    }

    /// <summary>
    /// Refuses a function that is undefined at the given values. One that uses a variable without a value is passed
    /// over.
    /// </summary>
    private void RequireDefined(
        ImmutableArray<Expression> equations, Func<int, Interval?> valueOf, string where, string advice)
    {
        FloatInterval Rounded(int variable) =>
            valueOf(variable) is { } value ? FloatInterval.Around(value) : FloatInterval.Undefined;
        Interval Exact(int variable) => valueOf(variable) ?? Interval.Undefined;
        Expression? Culprit(Expression node) =>
            node.Enclose(Rounded).IsDefined ? null
            : node.Variables().All(use => valueOf(use.Number) is not null) ? node.FirstUndefined(Exact)
            : node.Operands.Select(Culprit).FirstOrDefault(part => part is not null);

        if (equations.Select(Culprit).FirstOrDefault(part => part is not null) is { } culprit)
        {
            var values = culprit.Variables().Select(use => use.Number).Distinct().Take(4)
                .Select(variable => $"{Names[variable]} = {Printable.Number(Exact(variable).Middle.ToDouble())}");
            throw reader.PlaceOf(culprit.At).Error(
                $"{where}, with {string.Join(", ", values)}, {ExpressionHints.Undefined(culprit, Exact)}. {advice}.");
        }
    }

    private InputException NoOperatingPoint(ImmutableArray<Expression> equations, double?[] given, int? offender)
    {
        var holders = declared.Where(subsystem => !subsystem.SetPoints.IsEmpty).ToArray();
        if (offender is null || holders.Length == 0)
        {
            RequireDefined(
                equations,
                variable => Interval.Of(given[variable] ?? 0),
                "at the guess of the equilibrium",
                "Give a guess under 'equilibrium'");
        }

        var state = offender ?? 0;
        var equation = $"Newton's method could not bring the equation of {Printable.Quote(Names[state])} "
            + "to 0 along with the others";
        var owner = holders.FirstOrDefault(subsystem => subsystem.Outline.States.Contains(state));
        if ((owner ?? holders.FirstOrDefault()) is not { } holder)
        {
            return equationFields[state].Value.Place.Error(
                $"no equilibrium near the guess: {equation}. Check the equation, "
                + "or give a closer guess under 'equilibrium'.");
        }

        var inputs = holder.Outline.Inputs.Count(input => input.Variable >= equations.Length);
        var setPoint = holder.SetPoints[0];
        setPoint = holder.SetPoints.FirstOrDefault(point => point.State == state) ?? setPoint;
        var advice = inputs == 0
                ? "A set-point is held by the offsets of its subsystem's named 'inputs', and this one has none"
            : inputs < holder.SetPoints.Length ? "This subsystem has more set-points than inputs: remove one"
            : "Check that an input acts on it, or give closer guesses under 'equilibrium'";
        return setPoint.Field.Key.Place.Error(
            $"the inputs cannot hold the set-point of {setPoint.Field.Key}: {equation}. {advice}.");
    }

    /// <summary>Refuses a point that is outside a limit.</summary>
    private OperatingPoint Checked(OperatingPoint rest)
    {
        foreach (var (subsystem, declaration) in rest.Subsystems.Zip(declared))
        {
            Place PlaceOf(string key, int variable) =>
                declaration.FieldsOf(key).First(field => reader.Scope.StateOrInput(field.Key) == variable).Value.Place;

            if (subsystem.Inputs.FirstOrDefault(input => !input.Limits.Admits(input.Offset)) is { } input)
            {
                var advice = !input.IsNamed
                        ? "An input that is added to an equation is 0 at rest, so its limit must include 0"
                    : declaration.SetPoints.IsEmpty ? "Give its value at rest under 'equilibrium', or widen the limit"
                    : "The set-points led to that: change them, widen the limit, "
                        + "or give other guesses under 'equilibrium'";
                throw PlaceOf("control-limit", input.Variable).Error(
                    $"the offset of {Printable.Quote(input.Name)} is {Printable.Number(input.Offset)}, "
                    + $"outside its control-limit {input.Limits}. {advice}.");
            }

            var outside = subsystem.States.Zip(subsystem.StateLimits).Where(pair => pair.Second.Room <= 0);
            foreach (var (state, (limits, centre)) in outside)
            {
                throw PlaceOf("state-limit", state).Error(
                    $"the equilibrium of {Printable.Quote(Names[state])} is {Printable.Number(centre)}, "
                    + $"which is not inside its state-limit {limits}. Widen the limit, or choose another equilibrium.");
            }
        }

        return rest;
    }
}
