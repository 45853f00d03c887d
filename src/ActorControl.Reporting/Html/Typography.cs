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
    public static string Shorten(string text, int limit = 20)
    {
        var info = new StringInfo(text);
        var tailStart = info.LengthInTextElements - ((limit - 1) / 2);
        return info.LengthInTextElements > limit
            ? $"{info.SubstringByTextElements(0, limit / 2)}…{info.SubstringByTextElements(tailStart)}"
            : text;
    }

    /// <summary>The polynomial with rounded coefficients, and only its first terms if it is long.</summary>
    public static Markup Formula(Polynomial<double> polynomial, NetworkModel model)
    {
        Markup Power(IGrouping<int, int> factor)
        {
            var exponent = Markup.If(factor.Count() > 1, $"<sup>{factor.Count()}</sup>");
            return $"&#8201;<var>{Shorten(Wording.Deviation(model, factor.Key), 40)}</var>{exponent}";
        }

        Markup Term(Term<double> term, int position)
        {
            var sign = (term.Coefficient < 0, position == 0) switch
            {
                (true, true) => "−",
                (true, _) => "− ",
                (_, true) => "",
                _ => "+ ",
            };
            var powers = term.Monomial.Factors.ToArray().GroupBy(state => state).Select(Power);
            return $"""<span class="term">{sign}{Numeral(Math.Abs(term.Coefficient), 3)}{powers}</span> """;
        }

        var omitted = polynomial.Terms.Length - MostTerms;
        var rest = omitted > 0 ? $"… ({Wording.Count(omitted, "more term")})" : "";
        return polynomial.IsZero ? Markup.Of($"0") : $"{polynomial.Terms.Take(MostTerms).Select(Term)}{rest}";
    }

    [GeneratedRegex(@"e\+?(-?)0*")]
    private static partial Regex Exponent();
}
