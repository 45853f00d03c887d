using ActorControl.Algebra;
using ActorControl.Models.Text;

namespace ActorControl.Models.Expressions;

/// <summary>What the names and numbers of an expression mean.</summary>
internal interface IVocabulary
{
    /// <summary>Every name, for suggestions.</summary>
    IEnumerable<string> Names { get; }

    Polynomial<Rational>? ValueOfName(string name);

    Rational? ValueOfNumber(ReadOnlySpan<char> numeral);
}

/// <summary>
/// Reads an expression and expands it exactly. Only parentheses and powers recurse, to a bounded depth.
/// <code>
/// sum     = product { ("+" | "-") product }
/// product = signed { ("*" | "/") signed }
/// signed  = { "+" | "-" } power
/// power   = atom [ "^" signed | superscript ]
/// atom    = number | name | "(" sum ")"
/// </code>
/// </summary>
internal ref struct ExpressionParser(string text, IVocabulary vocabulary, BoundedAlgebra algebra)
{
    private ExpressionLexer _lexer = new(text);
    private int _depth;

    /// <exception cref="ExpressionException">The text is not a polynomial, or passes a limit.</exception>
    public Polynomial<Rational> Parse()
    {
        var value = Sum();
        return _lexer.Token == Token.End ? value : throw Fault(ExpressionHints.ExpectedOperator(_lexer));
    }

    private Polynomial<Rational> Sum()
    {
        var start = _lexer.Start;
        var first = Product();
        if (_lexer.Token is not (Token.Plus or Token.Minus))
        {
            return first;
        }

        var terms = new List<Term<Rational>>();
        algebra.Append(terms, first, negate: false, start);
        while (_lexer.Token is Token.Plus or Token.Minus)
        {
            var (sign, at) = Take();
            algebra.Append(terms, Product(), negate: sign == Token.Minus, at);
        }

        return algebra.Collect(terms, start);
    }

    private Polynomial<Rational> Product()
    {
        var product = Signed();
        while (_lexer.Token is Token.Times or Token.Divide)
        {
            var (sign, at) = Take();
            var operand = Signed();
            product = algebra.Multiply(product, sign == Token.Times ? operand : Reciprocal(operand, at), at);
        }

        return product;
    }

    private Polynomial<Rational> Signed()
    {
        if (++_depth > ModelLimits.Nesting)
        {
            throw Fault($"the nesting is deeper than the limit of {ModelLimits.Nesting} levels.");
        }

        var (negative, start) = (false, _lexer.Start);
        while (_lexer.Token is Token.Plus or Token.Minus)
        {
            negative ^= Take().Token == Token.Minus;
        }

        var value = Power();
        _depth--;
        return negative ? algebra.Multiply(value, -Rational.One, start) : value;
    }

    private Polynomial<Rational> Power()
    {
        var value = Atom();
        if (_lexer.Token is not (Token.Power or Token.Superscript))
        {
            return value;
        }

        var at = _lexer.Start;
        var exponent = WholeNumber(Exponent(), at);
        return algebra.Power(exponent < 0 ? Reciprocal(value, at) : value, Math.Abs(exponent), at);
    }

    private Polynomial<Rational> Exponent()
    {
        if (_lexer.Token == Token.Superscript)
        {
            return Number(string.Concat(_lexer.Span.ToString().Select(digit => (char)('0' + ExpressionLexer.Superscripts.IndexOf(digit)))));
        }

        Take();
        return Signed();
    }

    private Polynomial<Rational> Atom() => _lexer.Token switch
    {
        Token.Number => Number(_lexer.Span),
        Token.Name => Name(),
        Token.Open => Parenthesised(),
        _ => throw Fault(ExpressionHints.ExpectedOperand(_lexer)),
    };

    private Polynomial<Rational> Number(scoped ReadOnlySpan<char> numeral)
    {
        var value = vocabulary.ValueOfNumber(numeral) ?? throw Fault($"the number {Printable.Quote(numeral)} is past the limit on size.");
        return algebra.Checked(value, Take().At);
    }

    private Polynomial<Rational> Name()
    {
        var name = _lexer.Span.ToString();
        var at = Take().At;
        return vocabulary.ValueOfName(name) ?? throw new ExpressionException(
            at, _lexer.Token == Token.Open ? ExpressionHints.Function(name) : ExpressionHints.UnknownName(name, vocabulary.Names));
    }

    private Polynomial<Rational> Parenthesised()
    {
        var opening = Take().At;
        var value = Sum();
        if (_lexer.Token != Token.Close)
        {
            throw _lexer.Token == Token.End
                ? new ExpressionException(opening, "this '(' is never closed.")
                : Fault(ExpressionHints.ExpectedOperator(_lexer));
        }

        Take();
        return value;
    }

    private static Polynomial<Rational> Reciprocal(Polynomial<Rational> value, int at) =>
        value.Degree > 0 ? throw new ExpressionException(at, "this divides by a state, which is not polynomial. Divide by constants only.")
        : value.IsZero ? throw new ExpressionException(at, "this is a division by zero.")
        : Rational.One / value[Monomial.One];

    private static int WholeNumber(Polynomial<Rational> exponent, int at)
    {
        var value = exponent[Monomial.One];
        if (exponent.Degree > 0 || !value.Denominator.IsOne)
        {
            throw new ExpressionException(at, "the exponent must be a constant whole number: equations must be polynomials.");
        }

        return value.BitLength < 30 ? (int)value.Numerator : throw new ExpressionException(at, "the exponent is past the limit on size.");
    }

    private (Token Token, int At) Take()
    {
        var taken = (_lexer.Token, _lexer.Start);
        _lexer.Advance();
        return taken;
    }

    private readonly ExpressionException Fault(string cause) => new(_lexer.Start, cause);
}
