using System.Runtime.InteropServices;
using ActorControl.Algebra;

namespace ActorControl.Certificates;

/// <summary>
/// Packs a proof into one array of bytes, which takes a fraction of the memory of its many small objects.
/// This needs no trust: the proof that is checked, and the one that is written, are both the unpacked one.
/// </summary>
internal sealed class ProofPacker(BinaryWriter output)
{
    private int _lastVariable;

    public static byte[] Pack(RegionProof proof) => Pack(packer =>
    {
        packer.Write(proof.Positive);
        packer.Write(proof.Decreasing);
        packer.Write(proof.Enclosure);
    });

    public static byte[] Pack(DesignProof proof) => Pack(packer =>
    {
        packer.Write(proof.Positive);
        packer.Write(proof.Row);
        packer.WriteList(proof.Bounds, packer.Write);
        packer.Write(proof.Enclosure);
        packer.Write(proof.Allowance);
    });

    private static byte[] Pack(Action<ProofPacker> write)
    {
        using var bytes = new MemoryStream();
        using var output = new BinaryWriter(bytes);
        write(new ProofPacker(output));
        return bytes.ToArray();
    }

    private void Write(BoundProof proof)
    {
        Write(proof.Upper);
        Write(proof.Lower);
    }

    private void Write(EnclosureProof proof)
    {
        WriteList(proof.Reaches, reach =>
        {
            output.Write(reach.Form);
            Write(reach.Value);
            Write(reach.Proof);
        });
        WriteList(proof.Terms, term =>
        {
            output.Write(term.Term);
            output.Write7BitEncodedInt(term.Pieces);
            WriteList(term.Sectors, sector =>
            {
                Write(sector.Low);
                Write(sector.High);
            });
        });
    }

    private void Write(DefinitenessProof proof)
    {
        WriteList(proof.Floor.Terms, term =>
        {
            Write(term.Monomial);
            Write(term.Coefficient);
        });
        Write(proof.Proof);
    }

    private void Write(NonNegativityProof proof)
    {
        WriteList(proof.Squares, Write);
        WriteList(proof.Multipliers, multiplier => WriteList(multiplier, Write));
    }

    private void Write(SquareSum sum)
    {
        WriteList(sum.Basis, Write);
        WriteList(sum.Rows, row =>
        {
            output.Write7BitEncodedInt(row.Length);
            output.Write(MemoryMarshal.AsBytes(row.AsSpan()));
        });
    }

    // A subsystem's states have adjacent numbers, so most take one byte as a difference with its sign in the last bit.
    private void Write(Monomial monomial)
    {
        output.Write7BitEncodedInt(monomial.Degree);
        foreach (var variable in monomial.Factors)
        {
            var step = variable - _lastVariable;
            output.Write7BitEncodedInt((step << 1) ^ (step >> 31));
            _lastVariable = variable;
        }
    }

    private void Write(double number) => output.Write(number);

    private void WriteList<T>(ImmutableArray<T> items, Action<T> write)
    {
        output.Write7BitEncodedInt(items.Length);
        foreach (var item in items)
        {
            write(item);
        }
    }
}
