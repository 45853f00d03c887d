using ActorControl.Algebra;
using ActorControl.Models;
using static System.FormattableString;

namespace ActorControl.Certificates;

/// <summary>Checks each stage of a joint design: that at time 0, and each redesign, which replaces all of it.</summary>
internal static class JointDesignChecker
{
    public static void CheckFirst(Audit audit, NetworkDesign design) =>
        Check(audit, design.Joint, design.Subsystems, design.Decay, audit.InitialDeviation, context: "");

    public static void CheckRedesign(Audit audit, Redesign redesign)
    {
        var (model, context) = (audit.Model, Invariant($"redesign at t = {redesign.Time}: "));
        var isWhole = redesign.Subsystems.Keys.SequenceEqual(Enumerable.Range(0, model.Subsystems.Length))
            && redesign.State.Keys.SequenceEqual(Enumerable.Range(0, model.StateNames.Length));
        if (audit.Require(isWhole, context + "a joint redesign needs every subsystem and every state"))
        {
            Interval Simulated(int state) => Interval.Of(redesign.State[state]);
            Check(audit, redesign.Joint, [.. redesign.Subsystems.Values], redesign.Decay, Simulated, context);
        }
    }

    private static void Check(
        Audit audit,
        JointFunction? function,
        ImmutableArray<SubsystemDesign> entries,
        DecayProof? decay,
        Func<int, Interval> start,
        string context)
    {
        string? FirstFalseClaim() =>
            function is null or { Proof: null, Polytope: null } || decay is null
                ? "the joint design has no function, or no proof"
            : entries.Any(entry => entry.Failure is not null) ? "a subsystem has no design"
            : Rational.FromDouble(decay.Rate) < audit.Model.Design.MinDecayRate ? "decayRate is below min-decay-rate"
            : audit.Model.Trees.IsEmpty ? $"a joint design cannot have more than {ModelLimits.JointStates} states"
            : audit.Whole(function.Proof?.KeepsPolynomials ?? false) is not { } network ? Audit.NotAtRest
            : function.Proof is not { } proof ? new PolytopeChecker(audit.Model, network, function, function.Polytope!)
                .FalseClaims(entries, decay.Rate, audit.Floor, start).FirstOrDefault()
            : new JointChecker(audit.Model, network, function, proof)
                .FalseClaims(entries, decay.Rate, audit.Floor, start).FirstOrDefault();

        var claim = Audit.Guarded(FirstFalseClaim);
        audit.Require(claim is null, context + claim);
    }
}
