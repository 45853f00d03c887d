namespace ActorControl.Models;

/// <summary>
/// Input that cannot be used. The message names the place and the cause, and is fit to show to a user.
/// </summary>
public sealed class InputException : Exception
{
    /// <summary>An error that has no position in a file.</summary>
    public InputException(string message)
        : base(message)
    {
    }

    /// <summary>An error that another one caused.</summary>
    public InputException(string message, Exception innerException)
        : base(message, innerException)
    {
    }

    /// <summary>The line of the error, from 1, if it lies in a file.</summary>
    public int? Line { get; internal init; }

    /// <summary>The column of the error, from 1, if it lies in a file.</summary>
    public int? Column { get; internal init; }
}
