using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;

namespace ActorControl.Actors;

/// <summary>
/// In the main process, keeps the list of workers: welcomes them, notices their loss, and dismisses them.
/// </summary>
internal sealed class WorkerRegistryActor : ReceiveActor, IWithTimers
{
    public const string Name = "registry";

    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan FarewellTime = TimeSpan.FromSeconds(3);

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly Dictionary<NodeAddress, (IActorRef Agent, int ProcessId)> _workers = [];
    private readonly Dictionary<IActorRef, NodeCounts> _counts = [];
    private readonly HashSet<string> _refusals = [];
    private readonly Cutter _cutter = new();
    private readonly Run _run;
    private readonly ClusterOptions _options;
    private readonly LocalNode _node;
    private readonly Placement _placement;
    private IActorRef _asker = ActorRefs.Nobody;
    private Stage _stage;

    public WorkerRegistryActor(Run run, ClusterOptions options, LocalNode node, Placement placement)
    {
        (_run, _options, _node, _placement) = (run, options, node, placement);
        Receive<Gather>(OnGather);
        Receive<Poll>(poll => poll.Region.Tell(GetCurrentRegions.Instance));
        Receive<CurrentRegions>(OnRegions, _ => _stage == Stage.Gathering);
        Receive<Hello>(OnHello);
        Receive<CountsReport>(OnCounts);
        Receive<Refusal>(refusal => Complain(refusal.Reason));
        Receive<Oversize>(OnOversize);
        Receive<ProcessEnded>(OnProcessEnded);
        Receive<ClusterEvent.UnreachableMember>(news => OnUnreachable(news.Member.Address));
        Receive<ClusterEvent.MemberDowned>(news => OnDowned(news.Member.Address));
        Receive<StopWorkers>(_ => OnStopWorkers());
        Receive<Deadline>(_ => OnDeadline());
    }

    private enum Stage
    {
        Gathering,
        Running,
        Stopping,
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe(Self, typeof(Refusal));
        Type[] losses = [typeof(ClusterEvent.UnreachableMember), typeof(ClusterEvent.MemberDowned)];
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, losses);
    }

    protected override void PreRestart(Exception reason, object message)
    {
        Fail($"The list of workers was lost: {reason.Message}");
        base.PreRestart(reason, message);
    }

    private void OnGather(Gather gather)
    {
        _asker = Sender;
        Timers.StartPeriodicTimer(nameof(Poll), new Poll(gather.Region), PollPeriod);
        Timers.StartSingleTimer(nameof(Deadline), new Deadline(), _options.JoinTimeout);
    }

    /// <summary>A worker is ready once the shard coordinator knows its region.</summary>
    private void OnRegions(CurrentRegions current)
    {
        ImmutableArray<NodeAddress> ready = [.. current.Regions.Where(_workers.ContainsKey).Order()];
        if (ready.Length >= _options.Workers)
        {
            _stage = Stage.Running;
            Timers.CancelAll();
            _placement.Plan(ready);
            _asker.Tell(ready);
        }
    }

    private void OnHello(Hello hello)
    {
        var address = Sender.Path.Address;
        if (hello.Version != ClusterNode.Version)
        {
            var complaint = $"it runs version {hello.Version} and the main process {ClusterNode.Version}";
            Complain($"Refused worker {address.HostAndPort()}: {complaint}.");
            Sender.Tell(new StopWorker(complaint));
            _cluster.Down(address);
            return;
        }

        if (_stage == Stage.Stopping)
        {
            Sender.Tell(new StopWorker(null));
            return;
        }

        if (_workers.TryAdd(address, (Sender, hello.ProcessId)))
        {
            _placement.Admit(address);
            var worker = $"Worker {address.HostAndPort()} (process {hello.ProcessId})";
            _run.Notify($"{worker} joined: {_workers.Count} of {_options.Workers}.");
        }

        foreach (var piece in _cutter.Cut(new Welcome(_node.Partition, _run.Options.Faults, _run.Options.Seed)))
        {
            Sender.Tell(piece);
        }
    }

    private void OnCounts(CountsReport report)
    {
        _counts[Sender] = report.NodeCounts;
        if (report.IsLast)
        {
            Lose(Sender.Path.Address, "left");
        }
    }

    private void OnOversize(Oversize message) => Fail(
        $"A message from {message.From} to {message.To} has {message.Bytes >> 20} MiB, and a cluster carries at most "
        + $"{Reassembler.MostBytes >> 20} MiB in one. Run in one process, or make the subsystems smaller.");

    private void OnProcessEnded(ProcessEnded ended)
    {
        if (_stage == Stage.Gathering)
        {
            var worker = $"A spawned worker (process {ended.ProcessId})";
            Fail($"{worker} ended before the run began. {ended.LastWords}".TrimEnd());
        }

        var lost = _workers.Where(entry => entry.Value.ProcessId == ended.ProcessId).Select(entry => entry.Key);
        foreach (var address in lost.ToList())
        {
            Lose(address, "ended");
        }
    }

    /// <summary>
    /// Where only some links break, the split-brain resolver downs both ends of each, the main process among them.
    /// Downing the worker first prevents that, and leaves the resolver to shut down the far side.
    /// </summary>
    private void OnUnreachable(NodeAddress address) => _cluster.Down(address);

    private void OnDowned(NodeAddress address)
    {
        if (address == _cluster.SelfAddress)
        {
            Fail("The workers lost contact with the main process. Check the network between them, and run again.");
        }

        Lose(address, "stopped answering");
    }

    private void Lose(NodeAddress address, string how)
    {
        if (!_workers.Remove(address))
        {
            return;
        }

        if (_stage == Stage.Stopping)
        {
            AnswerOnceAllHaveLeft();
            return;
        }

        _placement.Exclude(address);
        _cluster.Down(address);
        var loss = $"Worker {address.HostAndPort()} {how}";
        if (_stage == Stage.Running && _workers.Count == 0)
        {
            Fail($"{loss}, and no worker is left. Start the workers and the run again.");
        }
        else
        {
            _run.Notify(_stage == Stage.Running ? $"{loss}; its subsystems move to the others." : $"{loss}.");
        }
    }

    private void OnStopWorkers()
    {
        (_stage, _asker) = (Stage.Stopping, Sender);
        Timers.CancelAll();
        Timers.StartSingleTimer(nameof(Deadline), new Deadline(), FarewellTime);
        foreach (var (agent, _) in _workers.Values)
        {
            agent.Tell(new StopWorker(null));
        }

        AnswerOnceAllHaveLeft();
    }

    private void OnDeadline()
    {
        if (_stage == Stage.Stopping)
        {
            _workers.Clear();
            AnswerOnceAllHaveLeft();
            return;
        }

        var seconds = _options.JoinTimeout.TotalSeconds;
        Fail(FormattableString.Invariant(
            $"Only {_workers.Count} of {_options.Workers} workers joined within {seconds} s. ") +
            $"Start each with 'node --join {_cluster.SelfAddress.HostAndPort()}' " +
            "and the same kind of TLS options, or raise --wait.");
    }

    private void AnswerOnceAllHaveLeft()
    {
        if (_workers.Count == 0)
        {
            _asker.Tell(_counts.Values.Aggregate(_node.Counters.Read(), (sum, counts) => sum + counts));
        }
    }

    /// <summary>A refused peer keeps trying, and once is enough to say so.</summary>
    private void Complain(string reason)
    {
        if (_refusals.Add(reason))
        {
            _run.Notify(reason);
        }
    }

    private void Fail(string reason) => _run.Fail(new RunFailedException(reason));

    /// <summary>Answered once enough workers are ready.</summary>
    internal sealed record Gather(IActorRef Region) : ILocalMessage;

    /// <summary>Answered with the <see cref="NodeCounts"/> of all processes, once the workers have left.</summary>
    internal sealed record StopWorkers : ILocalMessage;

    private sealed record Poll(IActorRef Region) : ILocalMessage;

    private sealed record Deadline : ILocalMessage;
}
