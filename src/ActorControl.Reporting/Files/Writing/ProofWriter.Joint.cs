using ActorControl.Certificates;
using ActorControl.Models.Derivation;

namespace ActorControl.Reporting.Files;

/// <summary>The proof of a joint design.</summary>
internal sealed partial class ProofWriter
{
    public void WriteJoint(JointProof proof)
    {
        var network = WholeNetwork.About(model, model.Equilibrium.AddRange(model.Offsets), proof.KeepsPolynomials)!;
        line.WriteBoolean("keepsPolynomials", proof.KeepsPolynomials);
        WriteTerms(network, proof.Terms);
        line.WriteArray("integrals", proof.Integrals, WriteIntegral);
        line.WriteObject("lower", () => WriteNonNegativity(proof.Lower));
        line.WriteArray("pieces", proof.Pieces, WritePiece);
        line.WriteArray("reaches", proof.Reaches.Zip(network.Forms), reach =>
        {
            line.WriteStartObject();
            line.WriteString("form", reach.Second.Text);
            WriteExtent(reach.First);
            line.WriteEndObject();
        });
        line.WriteStartObject("bounds");
        foreach (var (input, extent) in proof.Bounds)
        {
            line.WriteObject(NameOf(input), () => WriteExtent(extent));
        }

        line.WriteEndObject();
        line.WriteObject("decay", () => WriteNonNegativity(proof.Decay));
        line.WriteNumber("allowance", proof.Allowance);
        if (!model.Margins.IsNone)
        {
            line.WriteObject("margins", () => WriteMargins(proof.Margins));
        }
    }

    private void WriteMargins(MarginProof margins)
    {
        line.WriteNumber("gain", margins.Gain);
        line.WriteNumber("lag", margins.Lag);
        line.WriteNumbers("lags", margins.Lags.Select(each => (NameOf(each.Key), each.Value)));
        line.WriteNumbers("pushes", margins.Pushes.Select(each => (NameOf(each.Key), each.Value)));
    }

    private void WriteIntegral(IntegralProof integral)
    {
        line.WriteStartObject();
        line.WriteNumber("term", integral.Term);
        line.WriteArray("mean", [integral.Mean.Low, integral.Mean.High], line.WriteNumberValue);
        line.WriteEndObject();
    }

    private void WritePiece(Piece piece)
    {
        line.WriteStartObject();
        if (piece.Parent is { } parent)
        {
            line.WriteNumber("parent", parent);
        }

        line.WriteString("inherited", piece.Inherited.Format(NameOf));
        line.WriteObject("proof", () => WriteNonNegativity(piece.Proof));
        line.WriteEndObject();
    }

    private void WriteExtent(Extent extent)
    {
        line.WriteNumber("value", extent.Value);
        line.WriteNumber("piece", extent.Piece);
        line.WriteObject("proof", () => WriteNonNegativity(extent.Proof));
    }
}
