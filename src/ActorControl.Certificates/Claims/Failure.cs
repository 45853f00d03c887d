namespace ActorControl.Certificates;

/// <summary>
/// Why something has no certificate. Each layer declares the cases that it raises, and Reporting words them.
/// Cases are compared by value and sent between processes, so they hold plain data, and never another failure.
/// </summary>
internal abstract record Failure
{
    /// <summary>The sentence if there is one yet, and else the data. Null only for no failure.</summary>
    public static string? TextOf(Failure? failure) => failure is Worded worded ? worded.Text : failure?.ToString();

    public static Failure? FromText(string? text) => text is null ? null : new Worded(text);

    /// <summary>A failure that was read from a file, or has been worded for the user.</summary>
    internal sealed record Worded(string Text) : Failure;
}
