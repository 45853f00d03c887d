using ActorControl.Control.Joint;

namespace ActorControl.Control.Polytope;

/// <summary>A set, with the design that claims that it converges. The exact check is still to come.</summary>
internal sealed record ProvedSet(PolytopeSet Set, JointDesign Design)
{
    public static ProvedSet? Of(PolytopeSet? set) =>
        set is not null && PolytopeProver.Prove(set) is { } design ? new(set, design) : null;

    public static ProvedSet? FirstOf(IEnumerable<PolytopeSet> sets) =>
        sets.Select(Of).FirstOrDefault(set => set is not null);
}
