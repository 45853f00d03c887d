using System.Buffers;
using System.Text.Json;
using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>Writes <c>certificates.json</c>, with each subsystem's proofs on one line.</summary>
internal sealed class CertificateWriter(NetworkModel model, Utf8JsonWriter file, Utf8JsonWriter line, ArrayBufferWriter<byte> lineBuffer)
{
    public static void Write(Stream stream, NetworkModel model, NetworkRegions regions, NetworkDesign? design) =>
        JsonOutput.Write(stream, file =>
        {
            var lineBuffer = new ArrayBufferWriter<byte>();
            using var line = new Utf8JsonWriter(lineBuffer, JsonOutput.Compact);
            var writer = new CertificateWriter(model, file, line, lineBuffer);
            file.WriteObject("regions", () => writer.WriteRegions(regions));
            if (design is not null)
            {
                file.WriteObject("design", () => writer.WriteDesign(design));
            }
        });

    private void WriteRegions(NetworkRegions regions)
    {
        foreach (var (index, region) in regions.Subsystems.Index())
        {
            if (region.Proof is { } proof)
            {
                WriteLine(index, () =>
                {
                    WriteDefiniteness("positive", proof.Positive);
                    WriteDefiniteness("decreasing", proof.Decreasing);
                });
            }
        }
    }

    private void WriteDesign(NetworkDesign design)
    {
        WriteStage(design.Subsystems.Index(), design.Decay);
        file.WriteArray("redesigns", design.Redesigns, redesign =>
        {
            file.WriteStartObject();
            file.WriteFinite("time", redesign.Time);
            WriteStage(redesign.Subsystems.Select(entry => (entry.Key, entry.Value)), redesign.Decay);
            file.WriteEndObject();
        });
    }

    private void WriteStage(IEnumerable<(int Index, SubsystemDesign Entry)> entries, DecayProof? decay)
    {
        file.WriteStartObject("subsystems");
        foreach (var (index, entry) in entries)
        {
            if (entry.Proof is { } proof)
            {
                WriteLine(index, () => WriteEntry(entry, proof));
            }
        }

        file.WriteEndObject();
        if (decay is not null)
        {
            file.WriteNumbers("weights", model.SubsystemNames.Zip(decay.Weights));
        }
    }

    private void WriteEntry(SubsystemDesign entry, DesignProof proof)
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

    private void WriteLine(int subsystem, Action writeMembers)
    {
        line.Reset();
        lineBuffer.ResetWrittenCount();
        line.WriteStartObject();
        writeMembers();
        line.WriteEndObject();
        line.Flush();
        file.WritePropertyName(model.SubsystemNames[subsystem]);
        file.WriteRawValue(lineBuffer.WrittenSpan, skipInputValidation: true);
        file.FlushIfLong();
    }

    private string StateName(int state) => model.StateNames[state];
}
