namespace ActorControl.Protocol;

/// <summary>Work too slow for a role's own thread. A job and its result never leave their process.</summary>
internal abstract record Job
{
    /// <summary>Does the work, and returns the message for the role that asked.</summary>
    /// <param name="parallel">The threads that it may use, and its cancellation token.</param>
    public abstract JobResult Run(ParallelOptions parallel);
}

/// <summary>The answer of a <see cref="Job"/>. A restart may lose it, or hand it to the role's successor.</summary>
internal abstract record JobResult : Message
{
    /// <summary>How much of the job was an exact check, which is timed apart from the design.</summary>
    public TimeSpan CheckTime { get; init; }
}
