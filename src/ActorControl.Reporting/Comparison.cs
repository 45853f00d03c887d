using ActorControl.Control.Simulation;
using ActorControl.Models;
using ActorControl.Protocol;

namespace ActorControl.Reporting;

/// <summary>The policies side by side, on one model or over a sweep.</summary>
public sealed record Comparison
{
    internal Comparison(string modelName) => ModelName = modelName;

    /// <summary>The model's title.</summary>
    public string ModelName { get; }

    /// <summary>The model key that was swept, or <c>disturbance</c>; null without a sweep.</summary>
    public string? SweptQuantity { get; internal init; }

    /// <summary>One for each value of the sweep, in the order given; a single one without a sweep.</summary>
    public ImmutableArray<SweepPoint> Points { get; internal init; } = [];

    /// <summary>
    /// For each policy, the largest disturbance that it certified; empty if that was not searched for.
    /// </summary>
    public ImmutableArray<DisturbanceLimit> LargestDisturbances { get; internal init; } = [];
}

/// <summary>Every policy's outcome at one value of a sweep.</summary>
/// <param name="Value">The swept quantity's value; null without a sweep.</param>
/// <param name="Outcomes">One for each policy compared, in the same order at every point.</param>
public sealed record SweepPoint(double? Value, ImmutableArray<PolicyOutcome> Outcomes);

/// <summary>
/// How large a disturbance a policy can certify, in multiples of the model's initial deviation from equilibrium.
/// </summary>
/// <param name="Policy">The policy.</param>
/// <param name="Certified">The largest multiple that was certified, or null if none was.</param>
/// <param name="NotCertified">
/// The least larger multiple that was tried in vain, or null if the search ended at its cap.
/// </param>
public sealed record DisturbanceLimit(Policy Policy, double? Certified, double? NotCertified);

/// <summary>What one policy achieved on one model, and what that cost.</summary>
public sealed record PolicyOutcome
{
    internal PolicyOutcome(Policy policy) => Policy = policy;

    /// <summary>The policy.</summary>
    public Policy Policy { get; }

    /// <summary>Whether the design, redesigns included, passed the exact check.</summary>
    public bool IsCertified { get; internal init; }

    /// <summary>The first reason why it is not certified.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The sum of the control bounds at time 0; null without a design.</summary>
    public double? TotalEffort { get; internal init; }

    /// <summary>The largest magnitude of any input at a sample; null without a simulation.</summary>
    public double? PeakInput { get; internal init; }

    /// <summary>
    /// The integral of the squared inputs, by the trapezoid rule over the samples; null without a simulation.
    /// </summary>
    public double? InputEnergy { get; internal init; }

    /// <summary>The proven decay rate at time 0; null without a design.</summary>
    public double? DecayRate { get; internal init; }

    /// <summary>The rounds of the design at time 0.</summary>
    public int Rounds => Math.Max(1, EffortByRound.Length);

    /// <summary>The protocol messages sent.</summary>
    public long Messages { get; internal init; }

    /// <summary>The local design problems solved.</summary>
    public long Solves { get; internal init; }

    /// <summary>After each round, the least total effort so far; NaN before any valid round.</summary>
    public ImmutableArray<double> EffortByRound { get; internal init; } = [];

    internal static PolicyOutcome Of(RunResult run) => new(run.Model.Design.Policy)
    {
        IsCertified = run.Design.IsCertified,
        Reason = RunVerdict.Failures(run.Model, run.Design).FirstOrDefault(),
        TotalEffort = run.Design.Decay is null ? null : run.Design.TotalEffort,
        DecayRate = run.Design.Decay?.Rate,
        PeakInput = run.ClosedLoop?.Inputs.SelectMany(inputs => inputs).Select(Math.Abs).DefaultIfEmpty().Max(),
        InputEnergy = run.ClosedLoop is { } trajectory ? Energy(trajectory) : null,
        Messages = run.Statistics.Messages,
        Solves = run.Statistics.Solves,
        EffortByRound = run.EffortByRound,
    };

    internal static PolicyOutcome WithoutMargins(Policy policy) =>
        new(policy) { Reason = "This policy cannot prove sampling, a gain-tolerance or tolerances." };

    private static double Energy(Trajectory trajectory)
    {
        var power = trajectory.Inputs.Select(inputs => inputs.Sum(input => input * input)).ToArray();
        double Trapezoid(double end, int k) => (power[k] + end) / 2 * (trajectory.Times[k + 1] - trajectory.Times[k]);
        return power.Skip(1).Select(Trapezoid).Sum();
    }
}
