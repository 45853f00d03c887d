using ActorControl.Algebra;
using ActorControl.Models.Text;

namespace ActorControl.Models.Expressions;

/// <summary>What the names and numbers of an expression mean.</summary>
internal interface IVocabulary
{
    /// <summary>Every name, for suggestions.</summary>
    IEnumerable<string> Names { get; }

    /// <summary>The meaning of a name that is used at the given offset; null if it has none.</summary>
    Expression? ValueOfName(string name, int at);

    Rational? ValueOfNumber(ReadOnlySpan<char> numeral);
}

/// <summary>
/// Reads an expression into a tree. Only parentheses and powers recurse, to a bounded depth.
/// <code>
/// sum     = product { ("+" | "-") product }
/// product = signed { ("*" | "/") signed }
/// signed  = { "+" | "-" } power
/// power   = atom [ "^" signed | superscript ]
/// atom    = number | name | name "(" sum { "," sum } ")" | "(" sum ")"
/// </code>
/// </summary>
/// <param name="text">The expression.</param>
/// <param name="vocabulary">Its names, which win over the built-in functions.</param>
/// <param name="builder">Makes the nodes.</param>
/// <param name="origin">What is added to every offset, so that the nodes of several texts can be told apart.</param>
internal ref struct ExpressionParser(string text, IVocabulary vocabulary, ExpressionBuilder builder, int origin = 0)
{
    private ExpressionLexer _lexer = new(text);
    private int _depth;

    private readonly int Here => origin + _lexer.Start;

    /// <exception cref="ExpressionException">The text is faulty, or passes a limit.</exception>
    public Expression Parse()
    {
        var value = Sum();
        return _lexer.Token == Token.End ? value : throw Fault(ExpressionHints.ExpectedOperator(_lexer));
    }

    private Expression Sum()
    {
        var start = Here;
        var first = Product();
        if (_lexer.Token is not (Token.Plus or Token.Minus))
        {
            return first;
        }

        List<Expression> terms = [first];
        while (_lexer.Token is Token.Plus or Token.Minus)
        {
            var (sign, at) = Take();
            terms.Add(sign == Token.Minus ? builder.Negative(at, Product()) : Product());
        }

        return builder.Sum(start, [.. terms]);
    }

    private Expression Product()
    {
        var start = Here;
        var first = Signed();
        if (_lexer.Token is not (Token.Times or Token.Divide))
        {
            return first;
        }

        List<Expression> factors = [first];
        while (_lexer.Token is Token.Times or Token.Divide)
        {
            var (sign, at) = Take();
            factors.Add(sign == Token.Times ? Signed() : builder.Power(at, Signed(), -Rational.One));
        }

        return builder.Product(start, [.. factors]);
    }

    private Expression Signed()
    {
        if (++_depth > ModelLimits.Nesting)
        {
            throw Fault($"the nesting is deeper than the limit of {ModelLimits.Nesting} levels.");
        }

        var (negative, start) = (false, Here);
        while (_lexer.Token is Token.Plus or Token.Minus)
        {
            negative ^= Take().Token == Token.Minus;
        }

        var value = Power();
        _depth--;
        return negative ? builder.Negative(start, value) : value;
    }

    private Expression Power()
    {
        var value = Atom();
        return _lexer.Token is Token.Power or Token.Superscript ? builder.Power(Here, value, Exponent()) : value;
    }

    private Expression Exponent()
    {
        if (_lexer.Token == Token.Superscript)
        {
            static char Plain(char digit) => (char)('0' + ExpressionLexer.Superscripts.IndexOf(digit));
            return Number(string.Concat(_lexer.Span.ToString().Select(Plain)));
        }

        Take();
        return Signed();
    }

    private Expression Atom() => _lexer.Token switch
    {
        Token.Number => Number(_lexer.Span),
        Token.Name => Name(),
        Token.Open => Parenthesised(allowsCommas: false)[0],
        _ => throw Fault(ExpressionHints.ExpectedOperand(_lexer)),
    };

    private Constant Number(scoped ReadOnlySpan<char> numeral)
    {
        var value = vocabulary.ValueOfNumber(numeral)
            ?? throw Fault($"the number {Printable.Quote(numeral)} is past the limit on size.");
        var at = Take().At;
        return new Constant(at, builder.Algebra.Checked(value, at));
    }

    private Expression Name()
    {
        var name = _lexer.Span.ToString();
        var at = Take().At;
        var value = vocabulary.ValueOfName(name, at);
        if (_lexer.Token != Token.Open)
        {
            return value ?? throw new ExpressionException(at, ExpressionHints.UnknownName(name, vocabulary.Names));
        }

        return value is not null ? throw Fault(ExpressionHints.NotAFunction(name))
            : BuiltIns.Has(name) ? builder.Apply(at, name, Parenthesised(allowsCommas: true))
            : throw new ExpressionException(at, ExpressionHints.UnknownFunction(name, vocabulary.Names));
    }

    private List<Expression> Parenthesised(bool allowsCommas)
    {
        var opening = Take().At;
        List<Expression> values = [Sum()];
        while (allowsCommas && _lexer.Span is ",")
        {
            Take();
            values.Add(Sum());
        }

        if (_lexer.Token != Token.Close)
        {
            throw _lexer.Token == Token.End
                ? new ExpressionException(opening, "this '(' is never closed.")
                : Fault(ExpressionHints.ExpectedOperator(_lexer));
        }

        Take();
        return values;
    }

    private (Token Token, int At) Take()
    {
        var taken = (_lexer.Token, Here);
        _lexer.Advance();
        return taken;
    }

    private readonly ExpressionException Fault(string cause) => new(Here, cause);
}
