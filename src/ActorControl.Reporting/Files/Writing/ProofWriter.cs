using System.Buffers;
using System.Text.Json;
using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>Writes one subsystem's proofs as one line of JSON.</summary>
internal sealed class ProofWriter(NetworkModel model, Utf8JsonWriter line)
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

    public void WriteRegion(RegionProof proof)
    {
        WriteDefiniteness("positive", proof.Positive);
        WriteDefiniteness("decreasing", proof.Decreasing);
    }

    public void WriteEntry(SubsystemDesign entry, DesignProof proof)
    {
        WriteDefiniteness("positive", proof.Positive);

        // The row's multipliers go by name, so that they survive a change of order in the model file.
        line.WriteStartObject("row");
        WriteSquares("squares", proof.Row.Squares);
        line.WriteStartObject("multipliers");
        foreach (var (cell, multiplier) in entry.Row.Zip(proof.Row.Multipliers))
        {
            WriteSquares(model.SubsystemNames[cell.Subsystem], multiplier);
        }

        line.WriteEndObject();
        line.WriteEndObject();

        line.WriteStartObject("bounds");
        foreach (var (law, bound) in entry.Control.Zip(proof.Bounds))
        {
            line.WriteStartObject(StateName(law.State));
            line.WriteObject("upper", () => WriteNonNegativity(bound.Upper));
            line.WriteObject("lower", () => WriteNonNegativity(bound.Lower));
            line.WriteEndObject();
        }

        line.WriteEndObject();
    }

    private void WriteDefiniteness(string key, DefinitenessProof proof) => line.WriteObject(key, () =>
    {
        line.WriteString("floor", proof.Floor.Format(StateName));
        WriteNonNegativity(proof.Proof);
    });

    private void WriteNonNegativity(NonNegativityProof proof)
    {
        WriteSquares("squares", proof.Squares);
        line.WriteArray("multipliers", proof.Multipliers, multiplier => WriteList(multiplier, WriteSquareSum));
    }

    private void WriteSquares(string key, ImmutableArray<SquareSum> squares) => line.WriteArray(key, squares, WriteSquareSum);

    private void WriteSquareSum(SquareSum squares)
    {
        line.WriteStartObject();
        line.WriteArray("basis", squares.Basis, monomial => line.WriteStringValue(monomial.Format(StateName)));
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

    private string StateName(int state) => model.StateNames[state];
}
