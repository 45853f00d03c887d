namespace ActorControl.Models.Expressions;

/// <summary>A fault in an expression. The caller knows where the text came from, and adds that.</summary>
/// <param name="offset">Where in the text the fault lies, from 0.</param>
/// <param name="cause">What is wrong.</param>
internal sealed class ExpressionException(int offset, string cause) : FormatException(cause)
{
    public int Offset => offset;
}
