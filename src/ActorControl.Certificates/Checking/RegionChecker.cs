using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>
/// Checks regions of attraction exactly. V and −dV/dt are each above a positive definite, radially unbounded
/// polynomial on V ≤ 1, so that set is compact and invariant, and every trajectory in it converges.
/// </summary>
internal static class RegionChecker
{
    /// <summary>Checks every region that is claimed, that is, each entry without a reason.</summary>
    public static Verdict Check(NetworkModel model, NetworkRegions regions, ParallelOptions parallel)
    {
        var audit = new Audit(model, regions.Equilibrium, parallel);
        if (audit.RequireShape(regions.Subsystems.Length))
        {
            audit.RequireOfEach(
                [.. Enumerable.Range(0, regions.Subsystems.Length).Where(i => regions.Subsystems[i].Reason is null)],
                subsystem => audit.DynamicsOf(subsystem) is { } dynamics
                    ? FalseClaims(subsystem, dynamics, regions.Subsystems[subsystem.Index])
                    : ["its equations are not at rest at the claimed equilibrium"]);
        }

        return audit.Verdict;
    }

    /// <summary>Whether one region holds for the subsystem's own centred equations.</summary>
    public static bool Holds(Subsystem subsystem, Region region) => !FalseClaims(subsystem, subsystem.Dynamics, region).Any();

    private static IEnumerable<string> FalseClaims(Subsystem subsystem, IReadOnlyList<Polynomial<Rational>> dynamics, Region region)
    {
        if (region.Proof is not { } proof)
        {
            yield return "the region has no proof";
            yield break;
        }

        foreach (var claim in Audit.FalseClaimsOfFunction(region.Lyapunov, proof.Positive, subsystem))
        {
            yield return claim;
        }

        var isolated = dynamics.Select(rate => rate.Where(monomial => monomial.IsIn(subsystem.States.AsSpan()))).ToArray();
        var function = region.Lyapunov.ToExact();
        var fall = -function.DerivativeAlong(subsystem.States, isolated);
        if (!proof.Decreasing.Proves(fall, subsystem.States, region.IsGlobal ? [] : [Rational.One - function]))
        {
            yield return $"the proof that V falls {(region.IsGlobal ? "in the whole space" : "throughout V <= 1")} fails";
        }
    }
}
