namespace ActorControl.Certificates;

/// <summary>A remark on how a result was found. Its cases follow the rules of <see cref="Failure"/>.</summary>
internal abstract record Note
{
    /// <summary>The sentence if there is one yet, and else the data.</summary>
    public static string TextOf(Note note) => note is Worded worded ? worded.Text : note.ToString();

    /// <summary>A note that was read from a file, or has been worded for the user.</summary>
    internal sealed record Worded(string Text) : Note;
}
