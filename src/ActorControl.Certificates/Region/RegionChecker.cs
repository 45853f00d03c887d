using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>
/// Checks regions of attraction exactly. V and −dV/dt are each above a positive definite, radially unbounded
/// polynomial on V ≤ 1, so that set is compact and invariant, and every trajectory in it converges. With
/// residuals, V is only shown to fall where it is above the floor, and trajectories end below that.
/// </summary>
internal static class RegionChecker
{
    /// <summary>Checks every region that is claimed, that is, each entry without a reason.</summary>
    public static Verdict Check(NetworkModel model, NetworkRegions regions, ParallelOptions parallel) =>
        Check(model, regions, subsystem => regions.Subsystems[subsystem].Proof, parallel);

    /// <summary>The same, with each subsystem's proof fetched for its check and then dropped.</summary>
    public static Verdict Check(
        NetworkModel model, NetworkRegions regions, Func<int, RegionProof?> proofOf, ParallelOptions parallel)
    {
        var point = regions.Equilibrium.AddRange(regions.Offsets);
        var audit = new Audit(model, point, regions.Floor, regions.DropsResiduals, parallel);
        if (audit.RequireShape(regions.Subsystems.Length))
        {
            audit.RequireOfEach(
                [.. Enumerable.Range(0, regions.Subsystems.Length).Where(i => regions.Subsystems[i].Failure is null)],
                subsystem => audit.Centred(subsystem) is { } centred
                    ? FalseClaims(centred, regions.Subsystems[subsystem.Index], proofOf(subsystem.Index), regions.Floor)
                    : [Audit.NotAtRest]);
        }

        return audit.Verdict;
    }

    /// <summary>Whether one region holds for the subsystem's own centred equations.</summary>
    public static bool Holds(Subsystem subsystem, Region region) =>
        !FalseClaims(subsystem, region, region.Proof, Rounding.Floor).Any();

    /// <summary>The equations that a region is about. Without terms or limits, no range has to be proved.</summary>
    public static Subsystem Alone(Subsystem subsystem) =>
        subsystem.Isolated() is var alone && alone.NeedsReaches ? alone : alone with { Forms = [], StateLimits = [] };

    private static IEnumerable<string> FalseClaims(Subsystem subsystem, Region region, RegionProof? proof, double floor)
    {
        if (proof is null)
        {
            yield return "the region has no proof";
            yield break;
        }

        foreach (var claim in Audit.FalseClaimsOfFunction(region.Lyapunov, proof.Positive, subsystem))
        {
            yield return claim;
        }

        var (alone, function) = (Alone(subsystem), region.Lyapunov.ToExact());
        Polynomial<Rational>[] levelSet = region.IsGlobal ? [] : [Rational.One - function];
        foreach (var claim in EnclosureChecker.FalseClaims(alone, proof.Enclosure, levelSet))
        {
            yield return claim;
        }

        var equations = new EnclosedEquations(alone, proof.Enclosure);
        var fall = -function.DerivativeAlong(subsystem.States, equations.Rates);
        var constraints = equations.Channels.Select(channel => channel.Constraint);
        if (!proof.Decreasing.Proves(fall, subsystem.States, [.. levelSet, .. constraints]))
        {
            yield return "the proof that V falls "
                + $"{(region.IsGlobal ? "in the whole space" : "throughout V <= 1")} fails";
        }

        var residuals = equations.Residuals(_ => 0);
        var share = Rounding.Share(
            function, proof.Positive.Floor, residuals, level: 1, floor, of: proof.Decreasing.Floor, region.IsGlobal);
        if (!(share < 1))
        {
            yield return "its equations are not near enough to rest at the claimed equilibrium for the floor to cover "
                + "the difference";
        }
    }
}
