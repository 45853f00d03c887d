namespace ActorControl.Optimization.Sos;

/// <summary>A program is past the limits on size. The message states the size and the limit.</summary>
public sealed class SosTooLargeException : Exception
{
    internal SosTooLargeException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
