using Akka.Actor;
using Akka.Cluster;

namespace ActorControl.Actors;

/// <summary>What a worker is waiting for: first its welcome, then the end.</summary>
internal sealed class WorkerState(NodeAddress main)
{
    public NodeAddress Main => main;

    public TaskCompletionSource<Welcome> Welcomed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Fail(string reason) => Ended.TrySetException(new RunFailedException(reason));
}

/// <summary>In a worker, deals with the main process's <see cref="WorkerRegistryActor"/>.</summary>
internal sealed class WorkerActor : ReceiveActor, IWithTimers
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly Reassembler _pieces = new();
    private readonly WorkerState _state;
    private readonly ActorSelection _registry;
    private Counters _counters = new();

    public WorkerActor(WorkerState state)
    {
        _state = state;
        _registry = Context.ActorSelection(new RootActorPath(state.Main) / "user" / WorkerRegistryActor.Name);
        Receive<ClusterEvent.MemberUp>(
            _ => Timers.StartPeriodicTimer(nameof(Beat), new Beat(), TimeSpan.Zero, Period), IsAboutSelf);
        Receive<Beat>(_ => _registry.Tell(IsWelcomed
            ? new CountsReport(_counters.Read(), false)
            : new Hello(ClusterNode.Version, Environment.ProcessId)));
        Receive<Piece>(OnPiece);
        Receive<Counters>(counters => _counters = counters);
        Receive<Refusal>(OnRefusal);
        Receive<StopWorker>(OnStop);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private bool IsWelcomed => _state.Welcomed.Task.IsCompleted;

    private string Main => _state.Main.HostAndPort();

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe(Self, typeof(Refusal));
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberUp));
        var lost = $"Lost contact with the main process at {Main}: it has died or is cut off.";
        _cluster.RegisterOnMemberRemoved(() => _state.Fail(lost));
        _cluster.JoinSeedNodes([_state.Main]);
    }

    private bool IsAboutSelf(ClusterEvent.MemberUp news) => news.Member.UniqueAddress == _cluster.SelfUniqueAddress;

    private void OnPiece(Piece piece)
    {
        if (_pieces.Add(piece) is Welcome welcome)
        {
            _state.Welcomed.TrySetResult(welcome);
        }
    }

    /// <summary>
    /// A stranger with a bad certificate is just turned away, but the main process with one will never do.
    /// </summary>
    private void OnRefusal(Refusal refusal)
    {
        if (!IsWelcomed && refusal.Peer?.EndsWith($"@{Main}", StringComparison.Ordinal) == true)
        {
            _state.Fail($"{refusal.Reason} It is the main process at {Main}. Give every process the same --authority.");
        }
    }

    private void OnStop(StopWorker stop)
    {
        _registry.Tell(new CountsReport(_counters.Read(), IsLast: true));
        if (stop.Complaint is { } complaint)
        {
            var refusal = $"The main process at {Main} refused this worker: {complaint}";
            _state.Fail($"{refusal}. Install the same version everywhere.");
        }

        _state.Ended.TrySetResult();
    }

    private sealed record Beat : ILocalMessage;
}
