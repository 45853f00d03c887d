using ActorControl.Models;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Reporting;

/// <summary>Builds the statements of any verdict.</summary>
internal static class Statements
{
    public const string NotADisproof =
        "A missing certificate says nothing about stability: the method's conditions are sufficient, not necessary.";

    /// <summary>One sentence for each distinct remark, naming the subsystems that made it.</summary>
    public static string[] Grouped(NetworkModel model, IEnumerable<(int Subsystem, string Text)> remarks) =>
        Shorten(remarks.GroupBy(remark => remark.Text, remark => remark.Subsystem)
            .Select(group => Sentence($"{Names(model, group.Distinct())}: {group.Key}")));

    public static string[] Shorten(IEnumerable<string> sentences, string rest = "The result files list")
    {
        var all = sentences.ToArray();
        return all.Length > MostNamed + 1
            ? [.. all[..MostNamed], $"{rest} {Count(all.Length - MostNamed, "other")}."]
            : all;
    }

    public static IEnumerable<Statement> Say(StatementKind kind, IEnumerable<string> texts) =>
        texts.Select(text => new Statement(kind, text));

    public static string Names(NetworkModel model, IEnumerable<int> subsystems) =>
        List(subsystems.Select(i => model.SubsystemNames[i]));

    public static int[] Where<T>(ImmutableArray<T> items, Func<T, bool> test) =>
        [.. Enumerable.Range(0, items.Length).Where(i => test(items[i]))];
}
