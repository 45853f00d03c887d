namespace ActorControl.Models.Text;

/// <summary>Finds the name that a mistyped one was meant to be.</summary>
internal static class Spelling
{
    private const int LongestName = 64;

    /// <summary>" Did you mean 'x'?" for the first of the nearest candidates, or null if none is near.</summary>
    public static string? Suggest(string typed, IEnumerable<string> candidates)
    {
        if (typed.Length > LongestName)
        {
            return null;
        }

        var wanted = typed.ToUpperInvariant();
        var (best, least) = (default(string), Math.Clamp((typed.Length + 1) / 3, 1, 4) + 1);
        foreach (var candidate in candidates)
        {
            if (Math.Abs(candidate.Length - typed.Length) < least
                && Distance(wanted, candidate.ToUpperInvariant()) is var distance && distance < least)
            {
                (best, least) = (candidate, distance);
            }
        }

        return best is null ? null : $" Did you mean {Printable.Quote(best)}?";
    }

    /// <summary>A suggestion if one of a few choices is near, and the whole list if none is.</summary>
    public static string SuggestOrList(string typed, IReadOnlyCollection<string> choices) =>
        Suggest(typed, choices)
            ?? $" The choices are: {string.Join(", ", choices.Take(12))}{(choices.Count > 12 ? ", ..." : ".")}";

    /// <summary>
    /// The fewest insertions, deletions, replacements and swaps of adjacent letters from one to the other.
    /// </summary>
    private static int Distance(string a, string b)
    {
        var width = b.Length + 1;
        Span<byte> cost = stackalloc byte[(a.Length + 1) * width];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                var (at, least) = ((i * width) + j, i + j);
                if (i > 0 && j > 0)
                {
                    var replaced = cost[at - width - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                    least = Math.Min(Math.Min(cost[at - 1], cost[at - width]) + 1, replaced);
                }

                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    least = Math.Min(least, cost[at - (2 * width) - 2] + 1);
                }

                cost[at] = (byte)least;
            }
        }

        return cost[^1];
    }
}
