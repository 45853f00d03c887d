using System.Globalization;
using System.Text.RegularExpressions;
using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Reporting.Html;

/// <summary>Numbers, names and polynomials as a page shows them.</summary>
internal static partial class Typography
{
    public const string None = "–";

    private const int MostTerms = 12;

    /// <summary>The number with a true minus sign, or a dash if there is none.</summary>
    public static string Numeral(double? value, int digits = 4) => value is { } number && !double.IsNaN(number)
        ? Exponent().Replace(Wording.Number(Rounded(number, digits)), "e$1").Replace('-', '−')
        : None;

    public static string Integer(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>
    /// The text, cut in the middle if it is longer than the limit: names tend to differ at their ends.
    /// </summary>
    public static string Shorten(string text, int limit = 20) => new StringInfo(text) is { LengthInTextElements: var length } info && length > limit
        ? $"{info.SubstringByTextElements(0, limit / 2)}…{info.SubstringByTextElements(length - ((limit - 1) / 2))}"
        : text;

    /// <summary>The polynomial with rounded coefficients, and only its first terms if it is long.</summary>
    public static Markup Formula(Polynomial<double> polynomial, NetworkModel model)
    {
        Markup Power(IGrouping<int, int> factor) =>
            $"&#8201;<var>{Shorten(Wording.Deviation(model, factor.Key), 40)}</var>{Markup.If(factor.Count() > 1, $"<sup>{factor.Count()}</sup>")}";

        Markup Term(Term<double> term, int position)
        {
            var sign = (term.Coefficient < 0, position == 0) switch { (true, true) => "−", (true, _) => "− ", (_, true) => "", _ => "+ " };
            var powers = term.Monomial.Factors.ToArray().GroupBy(state => state).Select(Power);
            return $"""<span class="term">{sign}{Numeral(Math.Abs(term.Coefficient), 3)}{powers}</span> """;
        }

        var omitted = polynomial.Terms.Length - MostTerms;
        return polynomial.IsZero
            ? Markup.Of($"0")
            : $"{polynomial.Terms.Take(MostTerms).Select(Term)}{(omitted > 0 ? $"… ({Wording.Count(omitted, "more term")})" : "")}";
    }

    [GeneratedRegex(@"e\+?(-?)0*")]
    private static partial Regex Exponent();
}
