using ActorControl.Protocol;
using Akka.Actor;

namespace ActorControl.Actors;

/// <summary>One run, from outside the actors: what they are to do, and where their outcome arrives.</summary>
internal sealed class Run
{
    private static readonly TimeSpan UsualTick = TimeSpan.FromMilliseconds(100);

    /// <summary>Each injected loss costs a wait, so under faults the ticks come this much faster.</summary>
    private const int Haste = 10;

    private readonly TaskCompletionSource<RunResult> _outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IProgress<RunEvent>? _progress;

    public Run(RunRequest request, HostOptions options, Cast cast, IProgress<RunEvent>? progress)
    {
        (Request, Options, Cast, TickPeriod, _progress) = (request, options, cast, UsualTick, progress);
        if (options.Faults != FaultKinds.None)
        {
            var (_, longestWait, patience) = request.Retries;
            Request = request with { Retries = new RetrySchedule(FirstWait: 1, longestWait * Haste / 2, patience * Haste) };
            TickPeriod = UsualTick / Haste;
        }
    }

    public RunRequest Request { get; }

    public HostOptions Options { get; }

    public Cast Cast { get; }

    public TimeSpan TickPeriod { get; }

    public void Finish(RunResult result) => _outcome.TrySetResult(result);

    public void Fail(Exception failure) => _outcome.TrySetException(failure);

    public void Report(RunEvent news) => Tell(_progress, news);

    public void Notify(string notice) => Tell(Options.Notices, notice);

    /// <summary>Waits for a step that comes before the actors start, or throws as soon as the run has failed.</summary>
    public Task UnlessFailed(Task step) => Task.WhenAny(_outcome.Task, step).Unwrap();

    /// <summary>Starts the actors, waits for the outcome, and stops them again.</summary>
    public async Task<RunResult> PlayAsync(ActorSystem system, Site site, int localGroups, CancellationToken cancellation)
    {
        var root = system.ActorOf(Props.Create<RootActor>(this, site, localGroups), $"run-{Guid.NewGuid():N}");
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

    public RunResult WithStatistics(RunResult result, Tally tally, ImmutableArray<string> placement) => result with
    {
        Statistics = result.Statistics with
        {
            Messages = tally.Messages,
            Restarts = tally.Restarts,
            Faults = tally.FaultsByName(Options.Faults),
            Placement = placement,
        },
    };

    /// <summary>The caller's observers run inside an actor, so what they throw must find its way back to the caller.</summary>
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
