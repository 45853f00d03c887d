using ActorControl.Certificates;
using ActorControl.Control.Simulation;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>Everything that one run produced.</summary>
public sealed record RunResult
{
    internal RunResult(NetworkModel model, NetworkRegions regions, NetworkDesign design) =>
        (Model, Regions, Design) = (model, regions, design);

    /// <summary>The model that was run.</summary>
    public NetworkModel Model { get; }

    /// <summary>The isolated subsystems' functions and regions; none if only the joint policy ran.</summary>
    public NetworkRegions Regions { get; internal init; }

    /// <summary>The laws, and whether they are certified.</summary>
    public NetworkDesign Design { get; internal init; }

    /// <summary>The simulation under the laws; null if none was asked for, or there was no design at time 0.</summary>
    public Trajectory? ClosedLoop { get; internal init; }

    /// <summary>The simulation without control; null if none was asked for.</summary>
    public Trajectory? OpenLoop { get; internal init; }

    /// <summary>
    /// The subsystems whose level did not hold under sampled control, which the proof does not cover.
    /// </summary>
    public ImmutableArray<int> LevelsBroken { get; internal init; } = [];

    /// <summary>
    /// After each round of the design at time 0, the least total effort so far; NaN before any valid round.
    /// </summary>
    public ImmutableArray<double> EffortByRound { get; internal init; } = [];

    /// <summary>What <see cref="Policy.Auto"/> tried, in order; empty if one policy decided alone.</summary>
    public ImmutableArray<PolicyAttempt> Attempts { get; internal init; } = [];

    /// <summary>What the run cost. Only this part varies with threads, message order, faults and the cluster.</summary>
    public RunStatistics Statistics { get; internal init; } = new();
}

/// <summary>One policy's try at the design at time 0.</summary>
public sealed record PolicyAttempt
{
    private PolicyAttempt(Policy policy, double? totalEffort) => (Policy, TotalEffort) = (policy, totalEffort);

    /// <summary>The policy.</summary>
    public Policy Policy { get; }

    /// <summary>The sum of the control bounds; null if it found no certificate.</summary>
    public double? TotalEffort { get; }

    internal static PolicyAttempt Of(NetworkDesign design) =>
        new(design.Policy, design.IsCertified ? design.TotalEffort : null);
}

/// <summary>The cost of a run. Times are wall times.</summary>
public sealed record RunStatistics
{
    internal RunStatistics()
    {
    }

    /// <summary>The search for Lyapunov functions.</summary>
    public TimeSpan LyapunovTime { get; internal init; }

    /// <summary>From the first level sent to the last law accepted, less the exact check.</summary>
    public TimeSpan DesignTime { get; internal init; }

    /// <summary>The exact check.</summary>
    public TimeSpan VerifyTime { get; internal init; }

    /// <summary>The simulations, less the redesigns that they waited for.</summary>
    public TimeSpan SimulateTime { get; internal init; }

    /// <summary>The protocol messages sent.</summary>
    public long Messages { get; internal init; }

    /// <summary>The local design problems solved.</summary>
    public long Solves { get; internal init; }

    /// <summary>What each of <see cref="NetworkDesign.Redesigns"/> cost.</summary>
    public ImmutableArray<RedesignCost> Redesigns { get; internal init; } = [];

    /// <summary>The actors restarted or moved.</summary>
    public int Restarts { get; internal init; }

    /// <summary>The address of the node on which each subsystem finished.</summary>
    public ImmutableArray<string> Placement { get; internal init; } = [];

    /// <summary>How many faults of each kind were injected.</summary>
    public ImmutableSortedDictionary<string, long> Faults { get; internal init; } =
        ImmutableSortedDictionary<string, long>.Empty;
}

/// <summary>What one redesign cost, from the broadcast that set it off to the release of its laws.</summary>
public sealed record RedesignCost
{
    internal RedesignCost(long messages, long solves) => (Messages, Solves) = (messages, solves);

    /// <summary>The protocol messages sent.</summary>
    public long Messages { get; }

    /// <summary>The local design problems solved.</summary>
    public long Solves { get; }
}
