using System.Globalization;
using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>
/// In a run, each subsystem has put its own entry through <see cref="SubsystemChecker"/>. This stands in for that
/// step, and gives what was false of its assumptions. A stored result is always checked in full.
/// </summary>
internal delegate IEnumerable<string> CheckedElsewhere(Subsystem subsystem);

/// <summary>
/// Checks a whole design exactly. The state starts within every level; the rows keep it there and give dV/dt ≤ A·V;
/// A is Hurwitz with no negative entry off its diagonal; so V ≤ e^(At)·V(0) tends to 0, and with it the state.
/// With a floor, the rows hold only above floor·level, and that much is added to the bound on V.
/// </summary>
internal static class DesignChecker
{
    private const string OnlyJointHasMargins =
        "the model asks for sampling, a gain-tolerance or tolerances, and only a joint proof covers those";

    // The total is a sum in floating point, and no proof uses it.
    private const double TotalTolerance = 1e-10;

    /// <summary>Checks the design at time 0 and every redesign.</summary>
    public static Verdict Check(NetworkModel model, NetworkDesign design, ParallelOptions parallel) =>
        Check(design, AuditOf(model, design, parallel));

    /// <summary>The same, with each entry's proof fetched for its check and then dropped.</summary>
    public static Verdict Check(
        NetworkModel model, NetworkDesign design, Func<SubsystemDesign, DesignProof?> proofOf, ParallelOptions parallel)
    {
        var audit = AuditOf(model, design, parallel);
        audit.ProofOf = proofOf;
        return Check(design, audit);
    }

    /// <summary>The same in a run, in which each subsystem has checked its own entry.</summary>
    public static Verdict CheckNetwork(
        NetworkModel model, NetworkDesign design, CheckedElsewhere elsewhere, ParallelOptions parallel)
    {
        var audit = AuditOf(model, design, parallel);
        audit.Elsewhere = elsewhere;
        return Check(design, audit);
    }

    private static Verdict Check(NetworkDesign design, Audit audit)
    {
        var isJoint = design.Policy == Policy.Joint;
        if (!audit.RequireShape(design.Subsystems.Length, coversMargins: isJoint)
            || !audit.Require(isJoint || audit.Model.Margins.IsNone, OnlyJointHasMargins)
            || !audit.Require(!(isJoint && audit.DropsResiduals), "format 1 cannot hold a joint design"))
        {
            return audit.Verdict;
        }

        var entries = design.Subsystems.ToArray();
        if (isJoint)
        {
            JointDesignChecker.CheckFirst(audit, design);
        }
        else
        {
            int[] all = [.. Enumerable.Range(0, entries.Length)];
            Interval? Initial(int state) => audit.InitialDeviation(state);
            audit.RequireOfEach(all, subsystem => FalseClaims(audit, subsystem, design.Policy, entries, Initial));
            CheckDecay(audit, entries, design.Decay, "");
        }

        var total = entries.Sum(entry => entry.Effort);
        audit.Require(
            Math.Abs(design.TotalEffort - total) <= TotalTolerance * Math.Abs(total),
            "totalEffort is not the sum of the bounds");

        var previous = 0.0;
        foreach (var redesign in design.Redesigns.TakeWhile(_ => audit.Holds))
        {
            audit.Require(redesign.Time > previous, "the redesigns are not at increasing positive times");
            CheckChange(audit, design.Policy, entries, redesign);
            previous = redesign.Time;
        }

        return audit.Verdict;
    }

    /// <summary>In a run, checks one more redesign of a design that has passed.</summary>
    public static Verdict CheckRedesign(
        NetworkModel model, NetworkDesign soFar, Redesign next, CheckedElsewhere? elsewhere, ParallelOptions parallel)
    {
        var entries = soFar.Subsystems.ToArray();
        foreach (var (index, entry) in soFar.Redesigns.SelectMany(redesign => redesign.Subsystems))
        {
            entries[index] = entry;
        }

        var audit = AuditOf(model, soFar, parallel);
        audit.Elsewhere = elsewhere;
        CheckChange(audit, soFar.Policy, entries, next);
        return audit.Verdict;
    }

    private static Audit AuditOf(NetworkModel model, NetworkDesign design, ParallelOptions parallel) =>
        new(model, design.Equilibrium.AddRange(design.Offsets), design.Floor, design.DropsResiduals, parallel);

    private static void CheckChange(Audit audit, Policy policy, SubsystemDesign[] entries, Redesign redesign)
    {
        if (policy == Policy.Joint)
        {
            JointDesignChecker.CheckRedesign(audit, redesign);
            return;
        }

        var context = string.Create(CultureInfo.InvariantCulture, $"redesign at t = {redesign.Time}: ");
        var areKnown = redesign.Subsystems.Keys.All(i => i >= 0 && i < entries.Length);
        if (!audit.Require(areKnown, context + "it names an unknown subsystem"))
        {
            return;
        }

        foreach (var (index, entry) in redesign.Subsystems)
        {
            entries[index] = entry;
        }

        // An unchanged row must still hold for the new functions and levels of the subsystems that it names.
        var changed = redesign.Subsystems;
        bool IsAffected(int i) =>
            changed.ContainsKey(i) || entries[i].Row.Any(entry => changed.ContainsKey(entry.Subsystem));
        int[] affected = [.. Enumerable.Range(0, entries.Length).Where(IsAffected)];
        Interval? Simulated(int state) => redesign.State.TryGetValue(state, out var value) ? Interval.Of(value) : null;
        Func<int, Interval?>? StartOf(Subsystem subsystem) => changed.ContainsKey(subsystem.Index) ? Simulated : null;
        audit.RequireOfEach(
            affected,
            subsystem => FalseClaims(audit, subsystem, policy, entries, StartOf(subsystem)),
            context);
        CheckDecay(audit, entries, redesign.Decay, context);
    }

    private static IEnumerable<string> FalseClaims(
        Audit audit, Subsystem subsystem, Policy policy, SubsystemDesign[] entries, Func<int, Interval?>? start)
    {
        if (audit.Centred(subsystem) is not { } centred)
        {
            yield return Audit.NotAtRest;
            yield break;
        }

        var entry = entries[subsystem.Index];
        var designOf = (int index) => entries.ElementAtOrDefault(index);
        var claims = audit.Elsewhere?.Invoke(subsystem)
            ?? SubsystemChecker.FalseClaims(centred, policy, audit.Floor, designOf, audit.ProofOf(entry));
        foreach (var claim in claims)
        {
            yield return claim;
        }

        if (start is null)
        {
            yield break;
        }

        if (subsystem.States.Any(state => start(state) is null))
        {
            yield return "the state from which its laws apply is missing";
        }
        else if (!IsWithinLevel(entry, state => start(state)!.Value))
        {
            yield return "the state from which its laws apply is above its level";
        }
    }

    // An irrational start is its middle m plus at most its radius r, and V changes by at most |V|(|m| + r) − |V|(|m|)
    // over that.
    private static bool IsWithinLevel(SubsystemDesign entry, Func<int, Interval> start)
    {
        var function = entry.Lyapunov.ToExact();
        var value = function.Evaluate(state => start(state).Middle);
        if (function.Variables().Any(state => !start(state).IsExact))
        {
            var majorant = function.Majorant();
            var atEdge = majorant.Evaluate(state => start(state).Magnitude);
            var atMiddle = majorant.Evaluate(state => start(state).Middle.Abs());
            value += atEdge - atMiddle;
        }

        return function.Variables().All(state => start(state).IsDefined) && value <= Rational.FromDouble(entry.Level);
    }

    // With no negative entry off the diagonal, A·w ≤ −rate·w for a positive w bounds every eigenvalue's real part by
    // −rate.
    private static void CheckDecay(Audit audit, SubsystemDesign[] entries, DecayProof? decay, string context)
    {
        if (!audit.Holds || !audit.Require(decay is not null, context + "the decay rate has no proof"))
        {
            return;
        }

        var (rate, weights) = decay!;
        double Weight(int subsystem) => weights.IsEmpty ? 1 : weights[subsystem];
        bool Decays(SubsystemDesign entry, int i) =>
            SubsystemChecker.Dot(entry.Row, Weight) <= -Rational.FromDouble(rate) * Rational.FromDouble(Weight(i));

        _ = audit.Require(
                double.IsFinite(rate) && rate > 0 && Rational.FromDouble(rate) >= audit.Model.Design.MinDecayRate,
                context + "decayRate is below min-decay-rate")
            && audit.Require(
                weights.IsEmpty || (weights.Length == entries.Length && weights.All(w => w > 0 && double.IsFinite(w))),
                context + "the proof of the decay rate needs a positive weight for each subsystem")
            && audit.Require(entries.Select(Decays).All(holds => holds), context + "the proof of the decay rate fails");
    }
}
