using ActorControl.Grids;
using static ActorControl.Reporting.Statements;
using static ActorControl.Reporting.Wording;

namespace ActorControl.Reporting;

/// <summary>The verdict on a grid's clearing times.</summary>
internal static class ClearingVerdict
{
    private const string SimulatedStart =
        "The state at clearing comes from a simulation of the fault. The proof starts from that state, and is about "
        + "the post-fault equations in each folder's model.json.";

    private const string Classical =
        "The classical model: each machine is a constant voltage behind X'd, and each load a constant admittance.";

    private const string Optimistic =
        "The network-preserving model holds every voltage constant, which is optimistic. Its times, the proved ones "
        + "too, can be twice the classical model's. Do not set protection by them.";

    /// <summary>The news is bad only if proofs were tried and none was found.</summary>
    public static PlainVerdict Of(ClearingResult result)
    {
        var (options, proved) = (result.Grid.Options, result.Faults.Where(fault => fault.Proof is not null).ToArray());
        var unproved = result.NoProofs is null ? result.Faults.Where(fault => fault.Proof is null).ToArray() : [];
        var faults = $"{Count(result.Faults.Length, "fault")}, in the {options.ModelName} model";
        var headline = result.NoProofs is not null ? $"Simulated, not proved: the clearing time of {faults}."
            : proved.Length > 0 ? $"Certified: a safe clearing time for {proved.Length} of {faults}."
            : $"Not certified: no clearing time was proved for {faults}.";
        var isClassical = options.Model == GridModel.Classical;
        return new PlainVerdict(result.NoProofs is not null || proved.Length > 0, headline,
        [
            .. Say(StatementKind.Failure, unproved.Length == 0 ? [] : [$"No proof was found for {Buses(unproved)}."]),
            .. Say(StatementKind.Proved, proved.Length == 0 ? [] : [Shortest(proved)]),
            .. Say(StatementKind.Assumption, proved.Length == 0 ? [] : [SimulatedStart]),
            .. Say(StatementKind.Assumption, isClassical ? [Classical] : []),
            .. Say(StatementKind.Warning, isClassical ? [] : [Optimistic]),
            .. Say(StatementKind.Simulated, Simulated(result.Faults)),
            .. Say(StatementKind.Note, unproved.Length == 0 ? Excuses(result.NoProofs) : [NotADisproof]),
        ]);
    }

    /// <summary>A time in seconds, to the 0.1 ms to which it was found.</summary>
    public static string Seconds(double time) => FormattableString.Invariant($"{time:0.0000}");

    /// <summary>The simulated time, which is only a lower bound if the longest fault was survived.</summary>
    public static string Seconds(CriticalTime time) =>
        time.Unstable is null ? $"over {Number(time.Stable)}" : Seconds(time.Stable);

    /// <summary>The proved time, which is a whole number of milliseconds.</summary>
    public static string? Seconds(ClearingProof? proof) =>
        proof is null ? null : FormattableString.Invariant($"{proof.Seconds:0.000}");

    /// <summary>The proved time over the simulated one, as a percentage.</summary>
    public static string? Share(FaultResult fault) =>
        fault is { Proof: { } proof, Simulated: { Stable: > 0, Unstable: not null } }
            ? FormattableString.Invariant($"{100 * proof.Seconds / fault.Simulated.Stable:0}%")
            : null;

    private static string Buses(IEnumerable<FaultResult> faults) =>
        $"a fault at bus {List(faults.Select(fault => $"{fault.Bus.Number}"))}";

    private static string Shortest(FaultResult[] proved)
    {
        var worst = proved.MinBy(fault => fault.Proof!.Seconds)!;
        return $"The grid returns to its equilibrium if {Buses([worst])} is cleared after "
            + $"{Number(worst.Proof!.Seconds)} s.{(proved.Length > 1 ? " That is the shortest proved time." : "")}";
    }

    private static IEnumerable<string> Simulated(ImmutableArray<FaultResult> faults)
    {
        yield return faults[0].Simulated switch
        {
            { Unstable: null } =>
                $"No machine slips a pole, even after a fault of {Number(faults[0].Simulated.Stable)} s.",
            { Unstable: 0 } => "The grid loses synchronism from the trip alone, however soon the fault is cleared.",
            var time => $"A machine slips a pole if {Buses([faults[0]])} lasts longer than {Seconds(time)} s."
                + (faults.Length > 1 ? " That is the worst fault." : ""),
        };
    }

    private static string[] Excuses(NoProofs? cause) => cause switch
    {
        NoProofs.NoEquilibrium => ["No stable equilibrium was found for the grid after the trip."],
        NoProofs.NoDamping => ["No proof was tried: without damping the swings never die out."],
        NoProofs.TooLarge =>
        [
            $"No proof was tried: the limit is {GridLimits.ProvedMachines} machines in the classical model, and "
            + $"{GridLimits.ProvedNodes} buses and machines together in the network-preserving one.",
        ],
        _ => [],
    };
}
