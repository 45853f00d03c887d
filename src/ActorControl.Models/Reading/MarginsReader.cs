using ActorControl.Algebra;
using ActorControl.Models.Expressions;
using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>
/// Reads <c>tolerances</c>, and the equations again with each uncertain parameter's error as a variable.
/// </summary>
internal sealed class MarginsReader(ExpressionReader reader, OptionsReader options, IReadOnlyList<Field> parameters)
{
    public ImmutableArray<Tolerance> ReadTolerances(Field? section)
    {
        var fields = Section.FieldsOf(section).Where(field => field.Value is not ScalarNode { IsNull: true });
        return [.. fields.Select(Read).Where(each => each.Spread.Sign > 0)
            .OrderBy(each => each.Name, StringComparer.Ordinal)];
    }

    /// <summary>
    /// The errors are numbered after the inputs. A parameter that is derived from an uncertain one moves with it. This
    /// changes the scope, so all else must have been read.
    /// </summary>
    public ImmutableArray<Expression> ReadUncertain(
        ImmutableArray<Tolerance> tolerances, IReadOnlyList<Field> definitions, IEnumerable<Field> equations)
    {
        var (scope, builder) = (reader.Scope, reader.Builder);
        var errors = tolerances.Index().ToDictionary(
            each => each.Item.Name, each => (each.Item.IsAbsolute, Number: scope.VariableNames.Count + each.Index));

        Expression WithError(Field parameter)
        {
            var nominal = reader.Tree(parameter);
            if (!errors.TryGetValue(parameter.Key.Name, out var error))
            {
                return nominal;
            }

            var (at, variable) = (nominal.At, new Variable(nominal.At, error.Number));
            return reader.Placed(() => error.IsAbsolute
                ? builder.Sum(at, [nominal, variable])
                : builder.Product(at, [nominal, builder.Sum(at, [new Constant(at, 1), variable])]));
        }

        NamedValues.InOrderOfUse(parameters, "parameter", field => scope.Redefine(field.Key, WithError(field)));
        NamedValues.InOrderOfUse(definitions, "definition", field => scope.Redefine(field.Key, reader.Tree(field)));
        return [.. equations.Select(reader.Tree)];
    }

    private Tolerance Read(Field field)
    {
        var name = Scope.Canonical(field.Key.Name);
        if (parameters.Where(each => Scope.Canonical(each.Key.Name) == name).ToArray() is not [var parameter])
        {
            var suggestion = Spelling.Suggest(name, parameters.Select(each => each.Key.Name));
            throw field.Key.Place.Error($"{field.Key} is not one of the model's 'parameters'.{suggestion}");
        }

        if (field.Value is ObjectNode)
        {
            var absolute = new Section(field, ["absolute"])["absolute"]
                ?? throw field.Value.Place.Error($"the tolerance of {field.Key} needs a share, or 'absolute'.");
            return new(parameter.Key.Name, options.Number(absolute, spread => spread >= 0, "0 or more")!.Value, true);
        }

        var share = options.Number(
            field, spread => spread >= 0 && spread <= 1, "a share from 0 to 1, such as 0.1 for 10%");
        return share > 0 && reader.Constant(parameter).Value.IsZero
            ? throw field.Value.Place.Error($"{field.Key} is 0, so a share of it is nothing. Use {{ absolute = ... }}.")
            : new(parameter.Key.Name, share ?? Rational.Zero, IsAbsolute: false);
    }
}
