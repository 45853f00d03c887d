using ActorControl.Models.Text;

namespace ActorControl.Grids;

/// <summary>Counts what a study ignores or approximates, for its one warning.</summary>
internal sealed class Omissions
{
    private readonly OrderedDictionary<(string Noun, string Treatment), int> _counts = [];
    private readonly List<string> _remarks = [];

    /// <summary>Null if the files are used in full.</summary>
    public string? Warning => _counts.Count + _remarks.Count == 0 ? null
        : $"Ignored or approximated: {string.Join("; ", _counts.Select(Phrase).Concat(_remarks))}.";

    /// <param name="noun">What it is, in the singular.</param>
    /// <param name="treatment">What follows the noun, if it is not simply left out.</param>
    public void Count(string noun, string treatment = "") =>
        _counts[(noun, treatment)] = _counts.GetValueOrDefault((noun, treatment)) + 1;

    public void Remark(string text) => _remarks.Add(text);

    private static string Phrase(KeyValuePair<(string Noun, string Treatment), int> entry) =>
        $"{Phrases.Count(entry.Value, entry.Key.Noun)} {entry.Key.Treatment}".TrimEnd();
}
