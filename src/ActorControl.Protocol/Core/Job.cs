using ActorControl.Optimization.Sdp;

namespace ActorControl.Protocol;

/// <summary>Work too slow for a role's own thread. A job and its result never leave their process.</summary>
internal abstract record Job
{
    /// <summary>Does the work, and returns the message for the role that asked.</summary>
    /// <param name="parallel">The threads that it may use, and its cancellation token.</param>
    public abstract JobResult Run(ParallelOptions parallel);

    /// <summary>Does the work, and shows the observer each iteration of each solve in it.</summary>
    public JobResult RunObserved(ParallelOptions parallel, Action<SolverStep> observer) => SolverLog.Observing(
        step => observer(new(step.Number, step.Gap, step.PrimalResidual, step.DualResidual, $"{step.Status}")),
        () => Run(parallel));
}

/// <summary>An <see cref="SdpIteration"/> for a host's log. The status is empty until the solve ends.</summary>
internal readonly record struct SolverStep(
    int Number, double Gap, double PrimalResidual, double DualResidual, string Status);

/// <summary>The answer of a <see cref="Job"/>. A restart may lose it, or hand it to the role's successor.</summary>
internal abstract record JobResult : LocalMessage
{
    /// <summary>How much of the job was an exact check, which is timed apart from the design.</summary>
    public TimeSpan CheckTime { get; init; }
}
