namespace ActorControl.Actors;

/// <summary>The run itself failed: an actor kept crashing, a peer never answered, or the cluster was lost.</summary>
/// <remarks>A design that finds no certificate is a result, and does not raise this.</remarks>
public sealed class RunFailedException : Exception
{
    internal RunFailedException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
