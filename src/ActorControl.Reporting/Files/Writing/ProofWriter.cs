using System.Buffers;
using System.Text.Json;
using ActorControl.Certificates;
using ActorControl.Certificates.Files;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>Writes one subsystem's proofs as one line of JSON.</summary>
internal sealed partial class ProofWriter(NetworkModel model, Utf8JsonWriter line)
{
    public static ReadOnlyMemory<byte> Line(NetworkModel model, Action<ProofWriter> writeMembers)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var line = new Utf8JsonWriter(buffer, JsonOutput.Compact);
        line.WriteStartObject();
        writeMembers(new ProofWriter(model, line));
        line.WriteEndObject();
        line.Flush();
        return buffer.WrittenMemory;
    }

    public void WriteRegion(Subsystem subsystem, RegionProof proof)
    {
        WriteDefiniteness("positive", proof.Positive);
        WriteDefiniteness("decreasing", proof.Decreasing);
        WriteEnclosure(subsystem, proof.Enclosure, WriteNonNegativity);
    }

    public void WriteEntry(Subsystem subsystem, SubsystemDesign entry, DesignProof proof)
    {
        WriteDefiniteness("positive", proof.Positive);

        line.WriteObject("row", () => WriteOnRow(proof.Row, entry.Row));
        WriteEnclosure(subsystem, proof.Enclosure, reach => WriteOnRow(reach, entry.Row));
        if (proof.Allowance != 0)
        {
            line.WriteNumber("allowance", proof.Allowance);
        }

        line.WriteStartObject("bounds");
        foreach (var (law, bound) in entry.Control.Zip(proof.Bounds))
        {
            line.WriteStartObject(NameOf(law.State));
            line.WriteObject("upper", () => WriteNonNegativity(bound.Upper));
            line.WriteObject("lower", () => WriteNonNegativity(bound.Lower));
            line.WriteEndObject();
        }

        line.WriteEndObject();
    }

    // The level sets' multipliers go by name, so that they survive a change of order in the model file.
    private void WriteOnRow(NonNegativityProof proof, ImmutableArray<RowEntry> row)
    {
        WriteSquares("squares", proof.Squares);
        line.WriteStartObject("multipliers");
        foreach (var (cell, multiplier) in row.Zip(proof.Multipliers))
        {
            WriteSquares(model.SubsystemNames[cell.Subsystem], multiplier);
        }

        line.WriteEndObject();
        if (proof.Multipliers.Length > row.Length)
        {
            var channels = proof.Multipliers[row.Length..];
            line.WriteArray("channels", channels, multiplier => WriteList(multiplier, WriteSquareSum));
        }
    }

    private void WriteEnclosure(Subsystem subsystem, EnclosureProof enclosure, Action<NonNegativityProof> writeProof)
    {
        if (enclosure.Reaches.IsEmpty)
        {
            return;
        }

        line.WriteArray("reaches", enclosure.Reaches, reach =>
        {
            line.WriteStartObject();
            line.WriteString("form", reach.Form);
            line.WriteNumber("reach", reach.Value);
            writeProof(reach.Proof);
            line.WriteEndObject();
        });
        WriteTerms(subsystem, enclosure.Terms);
    }

    private void WriteTerms(Subsystem subsystem, ImmutableArray<TermEnclosure> terms) =>
        line.WriteArray("terms", terms.Zip(subsystem.Terms), pair =>
        {
            var (term, written) = pair;
            line.WriteStartObject();
            line.WriteString("term", term.Term);
            line.WriteArray("arguments", written.Arguments, argument => line.WriteNumberValue(argument.Form));
            if (written.Input is { } input)
            {
                line.WriteString("input", NameOf(input));
            }

            line.WriteNumber("pieces", term.Pieces);
            line.WriteArray("sectors", term.Sectors, each => WriteList([each.Low, each.High], line.WriteNumberValue));
            line.WriteEndObject();
        });

    private void WriteDefiniteness(string key, DefinitenessProof proof) => line.WriteObject(key, () =>
    {
        line.WriteString("floor", proof.Floor.Format(NameOf));
        WriteNonNegativity(proof.Proof);
    });

    private void WriteNonNegativity(NonNegativityProof proof)
    {
        WriteSquares("squares", proof.Squares);
        line.WriteArray("multipliers", proof.Multipliers, multiplier => WriteList(multiplier, WriteSquareSum));
    }

    private void WriteSquares(string key, ImmutableArray<SquareSum> squares) =>
        line.WriteArray(key, squares, WriteSquareSum);

    private void WriteSquareSum(SquareSum squares)
    {
        line.WriteStartObject();
        line.WriteArray("basis", squares.Basis, monomial => line.WriteStringValue(monomial.Format(NameOf)));
        line.WriteArray("rows", squares.Rows, row => WriteList(row, line.WriteNumberValue));
        line.WriteEndObject();
    }

    private void WriteList<T>(ImmutableArray<T> items, Action<T> writeItem)
    {
        line.WriteStartArray();
        foreach (var item in items)
        {
            writeItem(item);
        }

        line.WriteEndArray();
    }

    private string NameOf(int variable) => ModelNames.ChannelName(variable) ?? model.NameOf(variable);
}
