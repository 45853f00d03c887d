using ActorControl.Algebra;
using ActorControl.Models.Expressions;

namespace ActorControl.Models;

/// <summary>Reads the polynomials of result files, in which a number means exactly the double nearest to it.</summary>
internal static class PolynomialParser
{
    public const string NotADouble = "a coefficient is not exactly a double. Write each term once, with one number.";

    // A proof multiplies a model's equations by functions and multipliers.
    private const int MaxDegree = 4 * ModelLimits.Degree;

    // A file has many polynomials, so none of them may take much more work than its length.
    private const long BaseWork = 1000, WorkPerCharacter = 20;

    /// <summary>
    /// The inverse of <see cref="Polynomial{T}.Format"/>. Nothing is rounded after the numbers are read.
    /// </summary>
    /// <param name="text">The polynomial.</param>
    /// <param name="states">The variable number of each name that it may use.</param>
    /// <exception cref="ExpressionException">
    /// The text is faulty; the exception has the offset and the cause.
    /// </exception>
    public static Polynomial<double> Parse(string text, IReadOnlyDictionary<string, int> states) =>
        TryParse(text, states) ?? throw new ExpressionException(0, NotADouble);

    /// <summary>
    /// As <see cref="Parse"/>, but null for a well-formed polynomial with a coefficient that no double equals.
    /// </summary>
    public static Polynomial<double>? TryParse(string text, IReadOnlyDictionary<string, int> states)
    {
        var algebra = new BoundedAlgebra(work: BaseWork + (WorkPerCharacter * text.Length), MaxDegree);
        var tree = new ExpressionParser(text, new Vocabulary(states), new ExpressionBuilder(algebra)).Parse();
        var exact = tree.Degree is null
            ? throw new ExpressionException(tree.At, "this is not a polynomial.")
            : algebra.Expand(tree);
        var rounded = exact.ToDouble();
        var isFinite = rounded.Terms.All(term => double.IsFinite(term.Coefficient));
        return isFinite && rounded.ToExact().Equals(exact) ? rounded : null;
    }

    private sealed class Vocabulary(IReadOnlyDictionary<string, int> states) : IVocabulary
    {
        public IEnumerable<string> Names => states.OrderBy(state => state.Value).Select(state => state.Key);

        public Expression? ValueOfName(string name, int at) =>
            states.TryGetValue(name, out var state) ? new Variable(at, state) : null;

        public Rational? ValueOfNumber(ReadOnlySpan<char> numeral) => Numerals.NearestDouble(numeral);
    }
}
