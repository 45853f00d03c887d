using ActorControl.Algebra;
using ActorControl.Models.Expressions;
using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>
/// Reads the values of one model as expressions, within one allowance of work, and finds the place of any fault in
/// them.
/// </summary>
internal sealed class ExpressionReader(Scope scope, long textLength, SizeLimits limits)
{
    // The texts lie end to end on one line of offsets, so that a node's offset also tells which text it is from.
    private readonly List<int> _origins = [];
    private readonly List<ScalarNode> _texts = [];
    private int _nextOrigin;
    private long _terms;

    public Scope Scope => scope;

    public SizeLimits SizeLimits => limits;

    public ExpressionBuilder Builder { get; } =
        new(new BoundedAlgebra(ModelLimits.BaseWork + textLength, ModelLimits.Degree));

    public Expression Tree(Field field)
    {
        var scalar = field.Value as ScalarNode ?? field.Value.AsScalar(field.Key.ToString());
        var origin = _nextOrigin;
        _origins.Add(origin);
        _texts.Add(scalar);
        _nextOrigin += scalar.Text.Length + 1;

        var tree = Placed(() => new ExpressionParser(scalar.Text, scope, Builder, origin).Parse());
        return tree.Size <= ModelLimits.UnfoldedSize + (2L * scalar.Text.Length) ? tree : throw scalar.Place.Error(
            $"with its definitions written out, {field.Key} passes the limit of "
            + $"{Printable.Count(ModelLimits.UnfoldedSize)} operations. "
            + "Use fewer definitions that each repeat the one before.");
    }

    /// <summary>The expansion of a tree that is written as a polynomial.</summary>
    public Polynomial<Rational> Expand(Expression tree, Field field)
    {
        var value = Placed(() => Builder.Algebra.Expand(tree));
        CountTerms(value.Terms.Length, field.Value.Place);
        return value.Terms.All(term => term.Coefficient.FitsDouble()) ? value : throw OutsideDoubles(field);
    }

    /// <summary>A number, or a constant expression of the parameters. It is exact unless it is irrational.</summary>
    public Constant Constant(Field field)
    {
        var tree = Tree(field);
        if (tree is Constant constant)
        {
            return constant.Value.Magnitude.FitsDouble() ? constant : throw OutsideDoubles(field);
        }

        return tree.Degree is not null && Expand(tree, field) is { Degree: 0 } cancelled
            ? new Constant(tree.At, cancelled[Monomial.One])
            : throw field.Value.Place.Error(
                $"{field.Key} must be a constant, but {field.Value.Description} depends on a state.");
    }

    /// <summary>A constant for a setting, where the upper end of an irrational one will do.</summary>
    public Rational Number(Field field) => Constant(field).Value.High;

    /// <summary>The constants in an object whose keys are variables.</summary>
    public IEnumerable<(int Variable, Interval Value, Field Field)> Constants(Field? section, Func<Key, int> variableOf)
    {
        var seen = new HashSet<int>();
        foreach (var field in Section.FieldsOf(section))
        {
            var variable = variableOf(field.Key);
            yield return seen.Add(variable)
                ? (variable, Constant(field).Value, field)
                : throw field.Key.Place.Error($"the state {field.Key} is given twice.");
        }
    }

    /// <summary>Counts terms, or nodes, that the model will keep in memory.</summary>
    public void CountTerms(long terms, Place place)
    {
        if ((_terms += terms) > limits.Terms)
        {
            var cause = $"the model has more than the limit of {Printable.Count(limits.Terms)} terms.";
            throw place.Error($"{cause} Use fewer powers of sums.{limits.Advice}");
        }
    }

    public Place PlaceOf(int offset)
    {
        var text = _origins.BinarySearch(offset) is var at && at >= 0 ? at : ~at - 1;
        return _texts[text].PlaceOf(offset - _origins[text]);
    }

    /// <summary>Does some work on expressions, and turns a fault into an error at its place.</summary>
    public T Placed<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ExpressionException fault)
        {
            throw PlaceOf(fault.Offset).Error(fault.Message);
        }
    }

    private static InputException OutsideDoubles(Field field) => field.Value.Place.Error(
        $"{field.Value.Description} gives a number outside the limits of a double (1e-307 to 1e308). "
        + "Change the units.");
}
