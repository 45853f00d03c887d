namespace ActorControl.Reporting;

/// <summary>What a statement of a verdict is about, in the order of presentation.</summary>
internal enum StatementKind
{
    /// <summary>Where and why no certificate was found.</summary>
    Failure,

    /// <summary>A claim that passed the exact check.</summary>
    Proved,

    /// <summary>What the proof takes for granted.</summary>
    Assumption,

    /// <summary>Something that could mislead a reader who skipped it.</summary>
    Warning,

    /// <summary>What a simulation showed, which proves nothing.</summary>
    Simulated,

    /// <summary>What was raised or capped, and other remarks.</summary>
    Note,
}

/// <summary>
/// One or two sentences of a verdict. The text quotes the model, so it must be escaped wherever it is shown.
/// </summary>
internal sealed record Statement(StatementKind Kind, string Text);

/// <summary>A result in plain words, of bounded length whatever the size of the network.</summary>
/// <param name="IsCertified">Whether the news is good.</param>
/// <param name="Headline">One sentence that starts "Certified:" or "Not certified:".</param>
/// <param name="Statements">The rest, ordered by kind.</param>
internal sealed record PlainVerdict(bool IsCertified, string Headline, ImmutableArray<Statement> Statements)
{
    /// <summary>The headline, then every statement.</summary>
    public IEnumerable<string> Sentences => Statements.Select(statement => statement.Text).Prepend(Headline);
}
