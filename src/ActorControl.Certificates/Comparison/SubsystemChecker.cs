using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>
/// Checks one subsystem's part of a design exactly, against the functions and levels of the whole design.
/// </summary>
internal static class SubsystemChecker
{
    /// <summary>
    /// The claims that fail. Only the first is meaningful, because each check relies on those before it.
    /// </summary>
    public static IEnumerable<string> FalseClaims(
        Subsystem subsystem, Policy policy, double floor, Func<int, SubsystemDesign?> designOf) =>
        FalseClaims(subsystem, policy, floor, designOf, designOf(subsystem.Index)!.Proof);

    /// <summary>The same, with a proof that is kept apart from its claims.</summary>
    public static IEnumerable<string> FalseClaims(
        Subsystem subsystem, Policy policy, double floor, Func<int, SubsystemDesign?> designOf, DesignProof? proof)
    {
        var design = designOf(subsystem.Index)!;
        if (design.Failure is not null || proof is null)
        {
            return [design.Failure is null ? "the design has no proof" : "it has no design"];
        }

        return Audit.FalseClaimsOfFunction(design.Lyapunov, proof.Positive, subsystem)
            .Concat(EntryChecks.FalseClaimsOfLaws(subsystem, design.Control))
            .Concat(FalseClaimsOfBounds(subsystem, design, proof))
            .Concat(FalseClaimsOfEntries(subsystem, design, policy, designOf))
            .Concat(FalseClaimsOfComparison(subsystem, floor, design, proof, designOf));
    }

    private static IEnumerable<string> FalseClaimsOfBounds(
        Subsystem subsystem, SubsystemDesign design, DesignProof proof)
    {
        if (proof.Bounds.Length != design.Control.Length)
        {
            yield return "its laws and the proofs of their bounds do not match one to one";
        }

        foreach (var ((input, law, claimedBound), (upper, lower)) in design.Control.Zip(proof.Bounds))
        {
            var (bound, value, inside) = (Rational.FromDouble(claimedBound), law.ToExact(), Inside(design));
            if (!upper.Proves(bound - value, inside) || !lower.Proves(bound + value, inside))
            {
                yield return $"the proof of the bound on the input to {subsystem.InputOf(input).Name} fails";
            }
        }
    }

    private static IEnumerable<string> FalseClaimsOfEntries(
        Subsystem subsystem, SubsystemDesign design, Policy policy, Func<int, SubsystemDesign?> designOf)
    {
        if (design.Level <= 0)
        {
            yield return "its level is not positive";
        }

        if (design.Row.Any(entry => designOf(entry.Subsystem) is null))
        {
            yield return "its row names a subsystem that does not exist";
        }

        if (design.Row.Any(entry => entry.Subsystem != subsystem.Index && entry.Value < 0))
        {
            yield return "its row has a negative entry off the diagonal";
        }

        // Strictly negative, so that V falls wherever it touches its level and no trajectory can leave.
        if (Dot(design.Row, j => designOf(j)!.Level).Sign >= 0)
        {
            yield return "its row does not keep the level sets invariant";
        }

        if (policy == Policy.Local && Dot(design.Row, _ => 1).Sign >= 0)
        {
            yield return "its row sum is not negative, as the local policy claims";
        }
    }

    private static IEnumerable<string> FalseClaimsOfComparison(
        Subsystem subsystem,
        double floor,
        SubsystemDesign design,
        DesignProof proof,
        Func<int, SubsystemDesign?> designOf)
    {
        Polynomial<Rational>[] levelSets = [.. design.Row.Select(entry => Inside(designOf(entry.Subsystem)!))];
        foreach (var claim in EnclosureChecker.FalseClaims(subsystem, proof.Enclosure, levelSets))
        {
            yield return claim;
        }

        double ReachOf(int state) => proof.Enclosure.Reaches[subsystem.FormOf(state)].Value;
        if (!EntryChecks.HasTrueRanges(subsystem, design.Ranges, ReachOf))
        {
            yield return "its ranges do not contain the proved set, or pass a state-limit";
        }

        var (equations, function) = (new EnclosedEquations(subsystem, proof.Enclosure), design.Lyapunov.ToExact());
        double BoundOf(int input) => design.Control.FirstOrDefault(law => law.State == input)?.Bound ?? 0;
        var residuals = equations.Residuals(BoundOf);
        var allowance = Rational.FromDouble(proof.Allowance);
        var level = Rational.FromDouble(design.Level);
        if (!(Rounding.Allowance(function, proof.Positive.Floor, residuals, level, floor) <= allowance))
        {
            yield return "its equations are not near enough to rest at the claimed equilibrium for the floor to cover "
                + "the difference";
        }

        // No other subsystem's law enters these equations: the reader refuses an input to a shared or foreign state.
        var closedLoop = equations.Rates.ToArray();
        foreach (var law in design.Control)
        {
            var gains = equations.GainsOf(law.State);
            Polynomial<Rational> Closed(Polynomial<Rational> rate, Polynomial<Rational> gain) =>
                gain.IsZero ? rate : rate + (gain * law.Law.ToExact());
            closedLoop = [.. closedLoop.Zip(gains, Closed)];
        }

        var slack = -function.DerivativeAlong(subsystem.States, closedLoop) - (allowance * function);
        foreach (var (column, value) in design.Row)
        {
            slack += Rational.FromDouble(value) * designOf(column)!.Lyapunov.ToExact();
        }

        if (!proof.Row.Proves(slack, [.. levelSets, .. equations.Channels.Select(channel => channel.Constraint)]))
        {
            yield return "the proof that dV/dt stays under its row of the comparison matrix fails";
        }
    }

    /// <summary>The exact value of Σ_j a_ij·weight(j).</summary>
    public static Rational Dot(ImmutableArray<RowEntry> row, Func<int, double> weight)
    {
        Rational Product(RowEntry entry) =>
            Rational.FromDouble(entry.Value) * Rational.FromDouble(weight(entry.Subsystem));
        return row.Aggregate(Rational.Zero, (sum, entry) => sum + Product(entry));
    }

    private static Polynomial<Rational> Inside(SubsystemDesign design) =>
        Rational.FromDouble(design.Level) - design.Lyapunov.ToExact();
}
