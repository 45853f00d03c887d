using ActorControl.Certificates;

namespace ActorControl.Reporting.Files;

/// <summary>The proof of a joint design on a polytope.</summary>
internal sealed partial class ProofWriter
{
    public void WritePolytope(PolytopeProof proof) => line.WriteObject("polytope", () =>
    {
        line.WriteArray("slabs", proof.Slabs, WriteSlab);
        line.WriteString("inverse", proof.Inverse.Format(NameOf));
        line.WriteObject("confinement", () => WriteNonNegativity(proof.Confinement));
        line.WriteObject("decay", () => WriteNonNegativity(proof.Decay));
    });

    private void WriteSlab(Slab slab)
    {
        line.WriteStartObject();
        line.WriteString("form", slab.Form);
        line.WriteArray("range", [slab.Low, slab.High], line.WriteNumberValue);
        line.WriteArray("mean", [slab.Mean.Low, slab.Mean.High], line.WriteNumberValue);
        line.WriteArray("constraint", slab.Constraint, line.WriteNumberValue);
        line.WriteEndObject();
    }
}
