using ActorControl.Protocol;
using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>One run, from outside the actors: what they are to do, and where their outcome arrives.</summary>
internal sealed class Run
{
    private static readonly TimeSpan UsualTick = TimeSpan.FromMilliseconds(100);

    /// <summary>Each injected loss costs a wait, so under faults the ticks come this much faster.</summary>
    private const int Haste = 10;

    private readonly TaskCompletionSource<RunFinished> _outcome =
        new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IProgress<RunEvent>? _progress;

    public Run(RunRequest request, HostOptions options, IProgress<RunEvent>? progress)
    {
        options.Validate();
        Partition = Partition.Of(request.Model.Subsystems, parts: options.Cluster?.Workers ?? 1);
        Request = request with { Groups = Partition.Groups };
        (Options, TickPeriod, _progress) = (options, UsualTick, progress);
        if (options.Faults != FaultKinds.None)
        {
            var (_, longestWait, patience) = request.Retries;
            var hasty = new RetrySchedule(FirstWait: 1, longestWait * Haste / 2, patience * Haste);
            Request = Request with { Retries = hasty };
            TickPeriod = UsualTick / Haste;
        }
    }

    public RunRequest Request { get; }

    public HostOptions Options { get; }

    public Partition Partition { get; }

    public TimeSpan TickPeriod { get; }

    public void Finish(RunFinished finished) => _outcome.TrySetResult(finished);

    public void Fail(Exception failure) => _outcome.TrySetException(failure);

    public void Report(RunEvent news) => Tell(_progress, news);

    public void Notify(string notice) => Tell(Options.Notices, notice);

    /// <summary>Waits for a step that comes before the actors start, or throws as soon as the run has failed.</summary>
    public Task UnlessFailed(Task step) => Task.WhenAny(_outcome.Task, step).Unwrap();

    /// <summary>Starts the actors, waits for the outcome, and stops them again.</summary>
    public async Task<RunFinished> ExecuteAsync(
        ActorSystem system, LocalNode node, int localGroups, CancellationToken cancellation)
    {
        var root = system.ActorOf(Props.Create<RunSupervisor>(this, node, localGroups), $"run-{Guid.NewGuid():N}");
        try
        {
            return await _outcome.Task.WaitAsync(cancellation).ConfigureAwait(false);
        }
        finally
        {
            var stopped = root.WatchAsync(CancellationToken.None);
            root.Tell(new Halt(), ActorRefs.NoSender);
            await Task.WhenAny(stopped, system.WhenTerminated).ConfigureAwait(false);
        }
    }

    public RunResult WithStatistics(RunFinished finished, NodeCounts counts, ImmutableArray<string> placement)
    {
        var (times, byCause) = (finished.Result.Statistics, counts.Costs.ToLookup(cost => cost.Cause));
        RedesignCost CostOf(int cause) =>
            new(byCause[cause].Sum(cost => cost.Messages), byCause[cause].Sum(cost => cost.Solves));

        // Subsystems check their proofs while others still solve, so that time moves from the design to the check.
        var checking = counts.CheckTime < times.DesignTime ? counts.CheckTime : times.DesignTime;
        return finished.Result with
        {
            Statistics = times with
            {
                DesignTime = times.DesignTime - checking,
                VerifyTime = times.VerifyTime + checking,
                Messages = counts.Costs.Sum(cost => cost.Messages),
                Solves = counts.Costs.Sum(cost => cost.Solves),
                Redesigns = ImmutableArray.CreateRange(finished.RedesignCauses, CostOf),
                Restarts = counts.Restarts,
                Faults = counts.FaultsByName(Options.Faults),
                Placement = placement,
            },
        };
    }

    /// <summary>
    /// The caller's observers run inside an actor, so what they throw must find its way back to the caller.
    /// </summary>
    private void Tell<T>(IProgress<T>? observer, T news)
    {
        try
        {
            observer?.Report(news);
        }
        catch (Exception exception)
        {
            Fail(exception);
        }
    }
}
