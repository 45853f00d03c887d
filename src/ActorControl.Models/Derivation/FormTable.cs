using ActorControl.Algebra;
using ActorControl.Models.Expressions;

namespace ActorControl.Models.Derivation;

/// <summary>
/// Finds the linear forms inside a subsystem's terms. As a function of the one form a − b, sin(a − b) has a far tighter
/// enclosure than as a function of a and b.
/// </summary>
internal sealed class FormTable(
    ImmutableArray<double> point, Func<int, string> nameOf, ExpressionBuilder builder, int firstError)
{
    private readonly OrderedDictionary<Polynomial<Rational>, LinearForm> _forms = [];

    public ImmutableArray<LinearForm> Forms => [.. _forms.Values];

    /// <summary>
    /// The forms of a term, with those that it uses most first. A plain factor comes last, so that x·g(x, y) keeps the
    /// sign of g in its slope by x, and needs no slope of g at the equilibrium. Parameters' errors come before all, so
    /// that their slopes are those at the equilibrium.
    /// </summary>
    public ImmutableArray<TermArgument> ArgumentsOf(Expression function)
    {
        var plain = (function is Product ? function.Operands : []).Where(factor => factor.Degree is not null)
            .SelectMany(factor => factor.Variables(), (_, use) => use.Number).ToHashSet();
        return
        [
            .. function.Variables().GroupBy(use => use.Number)
                .OrderByDescending(uses => IsError(_forms.GetAt(uses.Key).Key.Terms[0].Monomial))
                .ThenBy(uses => plain.Contains(uses.Key)).ThenByDescending(uses => uses.Count())
                .Select(uses => new TermArgument(uses.Key, IsRepeated: uses.Count() > 1)),
        ];
    }

    public void AddStates(IEnumerable<int> states)
    {
        foreach (var state in states)
        {
            NumberOf(Polynomial<Rational>.Variable(state));
        }
    }

    /// <summary>
    /// The expression with each largest linear part written as its value at the point plus a multiple of a form.
    /// </summary>
    public Expression InForms(Expression node)
    {
        if (node.Degree <= 1)
        {
            return Linear(node);
        }

        var operands = node.Operands;
        if (node is Sum && operands.Where(term => term.Degree <= 1).ToImmutableArray() is { Length: > 1 } linear)
        {
            operands = operands.RemoveAll(term => term.Degree <= 1).Insert(0, builder.Sum(node.At, linear));
        }

        return builder.WithOperands(node, ImmutableArray.CreateRange(operands, InForms));
    }

    /// <summary>
    /// A linear expression or its negative, whichever starts with a plus when its states are in order of name.
    /// </summary>
    public (Expression Oriented, bool IsNegated) WithPositiveLead(Expression linear)
    {
        var value = builder.Algebra.Expand(linear);
        var isNegated = ByName(value - value[Monomial.One]).FirstOrDefault().Coefficient.Sign < 0;
        return (TreeOf(isNegated ? -value : value), isNegated);
    }

    private Expression Linear(Expression node)
    {
        var value = builder.Algebra.Expand(node, point);
        var (centre, errors) = (new Constant(node.At, value[Monomial.One]), value.Where(IsError));
        Expression Multiple(Polynomial<Rational> part)
        {
            var scale = ByName(part).First().Coefficient;
            var form = new Variable(node.At, NumberOf(1 / scale * part));
            return scale == 1 ? form : new Product(node.At, [new Constant(node.At, scale), form]);
        }

        // An error has a reach of its own, and so is never part of a form in the states.
        var parts = errors.Terms.Select(term => Polynomial<Rational>.Of(term.Monomial, term.Coefficient))
            .Prepend(value - value[Monomial.One] - errors).Where(part => !part.IsZero);
        ImmutableArray<Expression> summands = [.. parts.Select(Multiple)];
        summands = centre.Value.IsZero && !summands.IsEmpty ? summands : summands.Insert(0, centre);
        return summands is [var only] ? only : new Sum(node.At, summands);
    }

    private bool IsError(Monomial linear) => linear.Degree == 1 && linear.Factors[0] >= firstError;

    private int NumberOf(Polynomial<Rational> form)
    {
        if (!_forms.ContainsKey(form))
        {
            _forms.Add(form, new LinearForm(TextOf(form), form));
        }

        return _forms.IndexOf(form);
    }

    private string TextOf(Polynomial<Rational> form) => Printing.Readable(TreeOf(form), nameOf);

    /// <summary>The summands by name, and then any constant.</summary>
    private Expression TreeOf(Polynomial<Rational> linear)
    {
        Expression Summand(Term<Rational> term)
        {
            var (state, size) = (new Variable(0, term.Monomial.Factors[0]), term.Coefficient.Abs());
            Expression multiple = size == 1 ? state : new Product(0, [new Constant(0, size), state]);
            return term.Coefficient.Sign > 0 ? multiple : builder.Negative(0, multiple);
        }

        var constant = linear[Monomial.One];
        Expression[] last = constant.Sign == 0 && !linear.IsZero ? [] : [new Constant(0, constant)];
        return builder.Sum(0, [.. ByName(linear - constant).Select(Summand), .. last]);
    }

    private IEnumerable<Term<Rational>> ByName(Polynomial<Rational> form) =>
        form.Terms.OrderBy(term => nameOf(term.Monomial.Factors[0]), StringComparer.Ordinal);
}
