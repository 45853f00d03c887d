using System.Text.Json;
using ActorControl.Certificates;
using ActorControl.Certificates.Files;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>Writes <c>certificates.json</c>, with each subsystem's proofs on one line.</summary>
internal sealed class CertificateWriter(NetworkModel model, Utf8JsonWriter file, ParallelOptions parallel)
{
    private const int LinesAtOnce = 256;

    public static void Write(
        Stream stream, NetworkModel model, NetworkRegions regions, NetworkDesign? design, ParallelOptions parallel) =>
        JsonOutput.Write(stream, Formats.For(model, design), file =>
        {
            var writer = new CertificateWriter(model, file, parallel);
            writer.WriteLines(
                "regions", regions.Subsystems.Index().Where(region => region.Item.HasProof),
                (line, subsystem, region) => line.WriteRegion(subsystem, region.Proof!));
            if (design is not null)
            {
                file.WriteObject("design", () => writer.WriteDesign(design));
            }
        });

    private void WriteDesign(NetworkDesign design)
    {
        WriteStage(design.Subsystems.Index(), design.Decay, design.Joint);
        file.WriteArray("redesigns", design.Redesigns, redesign =>
        {
            file.WriteStartObject();
            file.WriteFinite("time", redesign.Time);
            WriteStage(redesign.Subsystems.Select(entry => (entry.Key, entry.Value)), redesign.Decay, redesign.Joint);
            file.WriteEndObject();
        });
    }

    private void WriteStage(
        IEnumerable<(int Index, SubsystemDesign Item)> entries, DecayProof? decay, JointFunction? joint)
    {
        var proved = entries.Where(entry => entry.Item.HasProof);
        WriteLines("subsystems", proved, (line, subsystem, entry) => line.WriteEntry(subsystem, entry, entry.Proof!));
        if (decay is not null)
        {
            file.WriteNumbers("weights", model.SubsystemNames.Zip(decay.Weights));
        }

        if (joint?.Polytope is { } polytope)
        {
            file.WritePropertyName("joint");
            file.WriteRawValue(ProofWriter.Line(model, line => line.WritePolytope(polytope)).Span);
        }
        else if (joint?.Proof is { } proof)
        {
            file.WritePropertyName("joint");
            file.WriteRawValue(ProofWriter.Line(model, line => line.WriteJoint(proof)).Span, skipInputValidation: true);
        }
    }

    /// <summary>Printing the numbers is a tenth of a large design's time, so the lines are made in parallel.</summary>
    private void WriteLines<T>(
        string key, IEnumerable<(int Index, T Item)> subsystems, Action<ProofWriter, Subsystem, T> write)
    {
        ReadOnlyMemory<byte> LineOf((int Index, T Item) each) =>
            ProofWriter.Line(model, line => write(line, model.Subsystems[each.Index], each.Item));

        file.WriteObject(key, () =>
        {
            foreach (var batch in subsystems.Chunk(LinesAtOnce))
            {
                var lines = new ReadOnlyMemory<byte>[batch.Length];
                Parallel.For(0, batch.Length, parallel, k => lines[k] = LineOf(batch[k]));
                for (var k = 0; k < batch.Length; k++)
                {
                    file.WritePropertyName(model.SubsystemNames[batch[k].Index]);
                    file.WriteRawValue(lines[k].Span, skipInputValidation: true);
                    file.FlushIfLong();
                }
            }
        });
    }
}
