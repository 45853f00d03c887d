using System.Globalization;
using System.Text;

namespace ActorControl.Reporting.Export;

/// <summary>
/// Turns a model's names into distinct words of ASCII letters, digits and underscores. Generated code uses a word only
/// after a prefix of its own, so none can be a keyword or a built-in name.
/// </summary>
internal static class Identifiers
{
    /// <summary>With a prefix and a suffix, this is within the 63 characters that C99 and MATLAB tell apart.</summary>
    private const int MaxLength = 36;

    /// <summary>
    /// One word for each name. A name that is a word already keeps it, and others that collide get _2, _3 and so on.
    /// </summary>
    public static ImmutableArray<string> For(IReadOnlyList<string> names, params string[] reserved)
    {
        string[] words = [.. names.Select(Clean)];
        var taken = new HashSet<string>(reserved);
        var lastSuffix = new Dictionary<string, int>();
        bool MustChange(int k) => words[k] != names[k] || reserved.Contains(names[k]);
        foreach (var k in Enumerable.Range(0, words.Length).OrderBy(MustChange).ToArray())
        {
            var stem = words[k];
            while (!taken.Add(words[k]))
            {
                lastSuffix[stem] = lastSuffix.GetValueOrDefault(stem, 1) + 1;
                words[k] = string.Create(CultureInfo.InvariantCulture, $"{stem}_{lastSuffix[stem]}");
            }
        }

        return [.. words];
    }

    private static string Clean(string name)
    {
        static string Spelled(Rune rune) =>
            !Rune.IsLetterOrDigit(rune) ? "_" : rune.IsAscii ? rune.ToString() : $"u{rune.Value:X4}";

        var word = string.Concat(name.EnumerateRunes().Take(MaxLength).Select(Spelled));
        return word[..Math.Min(word.Length, MaxLength)];
    }
}
