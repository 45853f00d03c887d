using ActorControl.Algebra;
using ActorControl.Models.Expressions;

namespace ActorControl.Models.Derivation;

/// <summary>
/// Rewrites a subsystem's equations about an operating point, in the form that <see cref="Subsystem"/> states. Sums and
/// constant factors are multiplied out, and each summand that is left is a polynomial or a term. Nothing is dropped,
/// and nothing depends on the order of the model's keys.
/// </summary>
internal sealed class Centring
{
    private readonly Subsystem _subsystem;
    private readonly ImmutableArray<double> _point;
    private readonly Func<int, string> _nameOf;
    private readonly ExpressionBuilder _builder;
    private readonly FormTable _forms;
    private readonly PolynomialBuilder<Rational>[] _errors;
    private readonly OrderedDictionary<(string Text, int? Input), (Expression Written, Interval[] Weights)> _terms = [];

    /// <summary>The variables from this one on are the errors of parameters, which are constant.</summary>
    private readonly int _firstError;

    public Centring(
        Subsystem subsystem,
        ImmutableArray<double> point,
        Func<int, string> nameOf,
        ExpressionBuilder builder,
        int firstError)
    {
        (_subsystem, _point, _nameOf, _builder, _firstError) = (subsystem, point, nameOf, builder, firstError);
        _forms = new FormTable(point, nameOf, builder, firstError);
        _errors = [.. subsystem.States.Select(_ => new PolynomialBuilder<Rational>())];
    }

    /// <summary>The highest degree of a summand that is expanded. One above it is a term.</summary>
    public int MostDegree { get; init; } = int.MaxValue;

    /// <summary>Whether f(a − b) and f(b − a) are one term, where f is odd or even.</summary>
    public bool JoinsMirrors { get; init; }

    /// <param name="subsystem">Gives the states, the inputs and the limits.</param>
    /// <param name="equations">Every state's equation as written.</param>
    /// <param name="point">The equilibrium, followed by the named inputs' offsets.</param>
    /// <param name="nameOf">The name of each variable of the point.</param>
    /// <param name="builder">Limits the work.</param>
    /// <exception cref="ExpressionException">A function is not defined at the point, or a limit is passed.</exception>
    public static Subsystem About(
        Subsystem subsystem,
        ImmutableArray<Expression> equations,
        ImmutableArray<double> point,
        Func<int, string> nameOf,
        ExpressionBuilder builder) => new Centring(subsystem, point, nameOf, builder, point.Length).Centre(equations);

    /// <summary>The same for a plain model, whose equations are expanded already.</summary>
    public static Subsystem About(Subsystem subsystem, IReadOnlyList<CentredEquation> equations) => subsystem with
    {
        Dynamics = [.. equations.Select(equation => equation.Rate)],
        Errors = equations.Any(equation => equation.Residual.Sign != 0)
            ? [.. equations.Select(equation => (Polynomial<Rational>)equation.Residual.Abs())]
            : [],
    };

    public Subsystem Centre(ImmutableArray<Expression> equations)
    {
        var states = _subsystem.States;
        var inputs = _subsystem.Inputs.Select(input => input.Variable);
        var named = ByName(inputs.Where(variable => variable >= equations.Length));
        var rates = new Polynomial<Rational>[states.Length];
        var gains = named.ToDictionary(input => input, _ => new Polynomial<Rational>[states.Length]);
        _forms.AddStates([.. ByName(states), .. Enumerable.Range(_firstError, _point.Length - _firstError)]);
        Rational? OffsetOf(int variable) =>
            variable < equations.Length || variable >= _firstError ? null : Rational.FromDouble(_point[variable]);

        foreach (var state in ByName(states))
        {
            var (k, equation) = (states.IndexOf(state), equations[state]);
            rates[k] = Split(_builder.Substitute(equation, OffsetOf), k, input: null);
            foreach (var input in named)
            {
                gains[input][k] = _builder.GainOf(equation, input) is { } gain
                    ? Split(gain, k, input)
                    : Polynomial<Rational>.Zero;
            }
        }

        ImmutableArray<NonlinearTerm> terms =
            [.. _terms.Select(term => ToTerm(term.Value.Written, term.Value.Weights, term.Key.Input))];
        ImmutableArray<Polynomial<Rational>> errors =
            [.. rates.Select((rate, k) => _errors[k].ToPolynomial() + Residual(rate, terms, k))];
        var inErrors = errors.SelectMany(error => error.Variables());
        _forms.AddStates(ByName(inErrors.Where(variable => variable < equations.Length)));
        StateLimit Centred(StateLimit limit, int state) => limit with { Equilibrium = _point[state] };
        return _subsystem with
        {
            Dynamics = [.. rates.Select(rate => rate - rate[Monomial.One])],
            Terms = terms,
            Errors = errors.All(error => error.IsZero) ? [] : errors,
            Forms = _forms.Forms,
            StateLimits = [.. _subsystem.StateLimits.Zip(states, Centred)],
            Inputs =
            [
                .. _subsystem.Inputs.Select(input => gains.TryGetValue(input.Variable, out var own)
                    ? input with { Offset = _point[input.Variable], Gains = [.. own] }
                    : input),
            ],
        };
    }

    private static IEnumerable<Expression> Factors(Expression node) =>
        node is Product ? node.Operands.SelectMany(Factors) : [node];

    /// <summary>Returns the polynomial part, and records the terms and the errors.</summary>
    private Polynomial<Rational> Split(Expression whole, int equation, int? input)
    {
        var polynomial = new PolynomialBuilder<Rational>();
        var unit = input is { } variable ? Polynomial<Rational>.Variable(variable) : Rational.One;
        Add(whole, 1);
        return polynomial.ToPolynomial();

        void Add(Expression node, Interval weight)
        {
            var factors = Factors(node).SelectMany(Oriented).ToLookup(factor => factor is Constant);
            weight = factors[true].Aggregate(weight, (product, factor) => product * ((Constant)factor).Value);
            if (!weight.IsDefined || !weight.Magnitude.FitsDouble())
            {
                throw new ExpressionException(
                    node.At, "this gives a number outside the limits of a double. Change the units.");
            }

            var rest = factors[false].Any() ? _builder.Product(node.At, [.. factors[false]]) : new Constant(node.At, 1);
            if (Uncertain(rest) is var (nominal, difference))
            {
                Add(nominal, weight);
                AddTerm(difference.Term, difference.IsNegated ? -weight : weight);
            }
            else if (rest.Degree <= MostDegree - (input is null ? 0 : 1))
            {
                var expanded = _builder.Algebra.Expand(rest, _point);
                polynomial.Add(weight.Middle * expanded);
                _errors[equation].AddProduct(weight.Radius * unit, expanded.Majorant());
            }
            else if (rest is Sum)
            {
                foreach (var term in rest.Operands)
                {
                    Add(term, weight);
                }
            }
            else
            {
                AddTerm(rest, weight);
            }
        }

        void AddTerm(Expression term, Interval weight)
        {
            var key = (Printing.Exact(term, _nameOf), input);
            _terms.TryAdd(key, (term, new Interval[_errors.Length]));
            _terms[key].Weights[equation] += weight;
        }
    }

    /// <summary>
    /// Splits W·g, where W has only errors and g has states, into W(0)·g and (W − W(0))·g. The first then shares its
    /// terms with the other equations, and the second keeps whatever cancels within g. Null for any other node.
    /// </summary>
    private (Expression Nominal, (Expression Term, bool IsNegated) Difference)? Uncertain(Expression node)
    {
        if (_firstError == _point.Length || node is not Product
            || node.Operands.ToLookup(factor => factor.Variables().All(use => use.Number >= _firstError))
                is not { Count: 2 } isScale)
        {
            return null;
        }

        var (scale, rest) =
            (_builder.Product(node.At, [.. isScale[true]]), _builder.Product(node.At, [.. isScale[false]]));
        var nominal = _builder.Substitute(scale, _ => 0);
        var change = _builder.Sum(node.At, [scale, _builder.Negative(node.At, nominal)]);
        var (oriented, isNegated) = rest.Degree == 1 ? _forms.WithPositiveLead(rest) : (rest, false);
        return (_builder.Product(node.At, [nominal, rest]), (_builder.Product(node.At, [change, oriented]), isNegated));
    }

    /// <summary>
    /// The factor itself or, where mirrors are joined, a sign and the factor with its linear argument in a fixed form.
    /// </summary>
    private IEnumerable<Expression> Oriented(Expression factor)
    {
        bool? isOdd = factor switch
        {
            Call { Function: Function.Sin or Function.Tan or Function.Atan or Function.Sinh or Function.Tanh } => true,
            Call { Function: Function.Cos or Function.Cosh or Function.Abs } => false,
            Power { Exponent.Denominator.IsOne: true } power => !power.Exponent.Numerator.IsEven,
            _ => null,
        };
        if (!JoinsMirrors || isOdd is null || factor.Operands[0].Degree != 1)
        {
            return [factor];
        }

        var (argument, isNegated) = _forms.WithPositiveLead(factor.Operands[0]);
        return [new Constant(factor.At, isNegated && isOdd.Value ? -1 : 1), _builder.WithOperands(factor, [argument])];
    }

    private NonlinearTerm ToTerm(Expression written, Interval[] weights, int? input)
    {
        var function = _forms.InForms(written);
        return function.FirstUndefined(_ => default(Interval)) is { } undefined
            ? throw new ExpressionException(
                undefined.At, $"at the equilibrium, {ExpressionHints.Undefined(undefined, _ => default)}.")
            : new NonlinearTerm(
                Printing.Readable(written, _nameOf), function, _forms.ArgumentsOf(function), [.. weights], input);
    }

    /// <summary>
    /// The most that the equation's value at the point can differ from 0, apart from the errors already recorded.
    /// </summary>
    private static Rational Residual(Polynomial<Rational> rate, ImmutableArray<NonlinearTerm> terms, int equation)
    {
        var value = terms.Where(term => term.Input is null && !term.Weights[equation].IsZero).Aggregate(
            (Interval)rate[Monomial.One],
            (sum, term) => sum + (term.Weights[equation] * term.Function.Enclose(_ => default(Interval))));
        return value.IsDefined
            ? value.Magnitude
            : throw new ExpressionException(terms[0].Function.At, "this gives a number past the limit on size.");
    }

    private int[] ByName(IEnumerable<int> variables) =>
        [.. variables.Distinct().OrderBy(_nameOf, StringComparer.Ordinal)];
}
