using System.Globalization;
using System.Text;
using ActorControl.Algebra;

namespace ActorControl.Models.Expressions;

/// <summary>Writes an expression as text in the syntax of a model.</summary>
internal sealed class Printing
{
    private readonly StringBuilder _text = new();
    private readonly Func<int, string> _nameOf;
    private readonly bool _isExact;

    private Printing(Func<int, string> nameOf, bool isExact) => (_nameOf, _isExact) = (nameOf, isExact);

    /// <summary>Text for people, with each number rounded to a double.</summary>
    public static string Readable(Expression node, Func<int, string> nameOf) =>
        new Printing(nameOf, isExact: false).Print(node);

    /// <summary>Text that is the same only for the same expression.</summary>
    public static string Exact(Expression node, Func<int, string> nameOf) =>
        new Printing(nameOf, isExact: true).Print(node);

    private static bool IsNegated(Expression node) =>
        node is Product { Operands: [Constant { Value: var sign }, _] } && sign == -1;

    private string Print(Expression node)
    {
        Write(node);
        return _text.ToString();
    }

    private void Write(Expression node)
    {
        switch (node)
        {
            case Constant { Value.IsExact: false } irrational when _isExact:
                _text.Append('{').Append(irrational.Identity).Append('}');
                break;
            case Constant constant:
                WriteNumber(constant.Value);
                break;
            case Variable variable:
                _text.Append(_nameOf(variable.Number));
                break;
            case Sum:
                foreach (var (k, term) in node.Operands.Index())
                {
                    var isSubtracted = k > 0 && !_isExact && (IsNegated(term) || term is Constant { Nearest: < 0 });
                    _text.Append(k == 0 ? "" : isSubtracted ? " - " : " + ");
                    var shown = !isSubtracted ? term
                        : term is Constant negative ? new Constant(0, -negative.Value)
                        : term.Operands[1];
                    WriteWithin(shown, shown is Sum);
                }

                break;
            case Product when IsNegated(node):
                _text.Append('-');
                WriteWithin(node.Operands[1], node.Operands[1] is Sum);
                break;
            case Product:
                foreach (var (k, factor) in node.Operands.Index())
                {
                    var divisor = k > 0 && factor is Power reciprocal && reciprocal.Exponent == -1
                        ? reciprocal.Base
                        : null;
                    _text.Append(k == 0 ? "" : divisor is null ? "*" : "/");
                    WriteWithin(divisor ?? factor, divisor is null ? factor is Sum : divisor is Sum or Product);
                }

                break;
            case Power power:
                WriteWithin(power.Base, power.Base is not (Variable or Call or Extremum));
                _text.Append('^');
                WriteNumber(power.Exponent);
                break;
            default:
                var name = node is Call call ? call.Function.Name()
                    : node is Extremum { IsMaximum: true } ? "max"
                    : "min";
                _text.Append(name);
                foreach (var (k, argument) in node.Operands.Index())
                {
                    _text.Append(k == 0 ? "(" : ", ");
                    Write(argument);
                }

                _text.Append(')');
                break;
        }
    }

    private void WriteWithin(Expression node, bool parentheses)
    {
        _text.Append(parentheses ? "(" : "");
        Write(node);
        _text.Append(parentheses ? ")" : "");
    }

    private void WriteNumber(Interval value) =>
        _text.Append(_isExact
            ? $"({value})"
            : value.Middle.ToDouble().ToString(CultureInfo.InvariantCulture).Replace('E', 'e'));
}
