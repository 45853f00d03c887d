using ActorControl.Control.Methods;
using ActorControl.Models;

namespace ActorControl.Protocol.Exploration;

/// <summary>How one schedule went.</summary>
/// <param name="Schedule">What happened, in the form that repeats it.</param>
/// <param name="Steps">The protocol steps that it took.</param>
/// <param name="Result">The run's result, if it finished.</param>
/// <param name="Violation">The promise that it broke, if any.</param>
internal sealed record Outcome(Schedule Schedule, int Steps, RunResult? Result, Violation? Violation);

/// <summary>
/// What all schedules of one exploration share: the run, the cached jobs and the result without faults.
/// </summary>
internal sealed class Scenario
{
    /// <summary>A group is a block of this many consecutive subsystems. Stored traces rely on it.</summary>
    public const int GroupSize = 4;

    private const int QuietSamples = 4;

    /// <summary>
    /// Nobody is given up on, since faults may last for any time. The explorer has its own test of progress.
    /// </summary>
    private static readonly RetrySchedule Retries = new(FirstWait: 1, LongestWait: 2, Patience: int.MaxValue);

    public Scenario(NetworkModel model, ExplorationOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        model.Design.Policy.RequireCoversMarginsOf(model);
        (Original, Options) = (model, options);
        Parallel = new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = cancellation };

        // A trace names one policy, so the default of a plain model is explored without its fall-back.
        var explored = model.With(Thinned(model)).With(model.Design.Under(model.Design.Policy));
        var request = new RunRequest(explored, RunGoal.Simulate) { Regions = options.Regions, Retries = Retries };
        Request = request.InGroupsOf(GroupSize);
        Jobs = new JobCache(Parallel);
        var script = new Script([]);
        var inOrder = new Mail(MessageOrders.Akka, script);
        Reference = new VirtualRun(this, ProductionRole, inOrder, script, story: null).Run(reference: null);
    }

    public NetworkModel Original { get; }

    public ExplorationOptions Options { get; }

    public ParallelOptions Parallel { get; }

    public RunRequest Request { get; }

    public JobCache Jobs { get; }

    /// <summary>The production roles' run with no fault, in the order of sending.</summary>
    public Outcome Reference { get; }

    public int Size => Original.Subsystems.Length;

    public Outcome Run(MessageOrders orders, IOrder order, IFaults faults, Story? story = null) =>
        new VirtualRun(this, VariantRole, new Mail(orders, order), faults, story).Run(Reference);

    public Outcome Replay(Schedule schedule, Story? story = null)
    {
        var script = new Script(schedule.Deviations);
        return Run(schedule.Orders, script, script, story);
    }

    /// <summary>
    /// Quiet samples are all alike to the protocol, so most are left out; every disturbance stays. Under sampled
    /// control the period is part of the dynamics, so there the run is only cut short.
    /// </summary>
    private static SimulationOptions Thinned(NetworkModel model)
    {
        var options = model.Simulation;
        var times = model.Disturbances.Select(disturbance => disturbance.Time);
        var lastEvent = times.LastOrDefault(time => time <= options.Duration);
        return options.Control == ControlMode.Continuous
            ? options with { SamplePeriod = Math.Max(options.SamplePeriod, options.Duration / QuietSamples) }
            : options with { Duration = Math.Min(options.Duration, lastEvent + (QuietSamples * options.SamplePeriod)) };
    }

    private IRole ProductionRole(Address address) => Roles.Create(address, Request, Options.CoordinationPolicy);

    private IRole VariantRole(Address address) =>
        Options.Variant?.Invoke(address, ProductionRole(address)) ?? ProductionRole(address);
}
