using ActorControl.Certificates;
using ActorControl.Certificates.Files;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>Writes <c>lyapunov.json</c>.</summary>
internal static class LyapunovWriter
{
    public static void Write(Stream stream, NetworkModel model, NetworkRegions regions) =>
        JsonOutput.Write(stream, Formats.For(model), json =>
        {
            json.WriteString("status", Status.Name(regions.IsCertified));
            json.WriteNumbers("equilibrium", model.StateNames.Zip(regions.Equilibrium));
            json.WriteFloor(regions.Floor);
            json.WriteStartObject("subsystems");
            foreach (var (subsystem, region) in model.Subsystems.Zip(regions.Subsystems))
            {
                json.WriteObject(subsystem.Name, () =>
                {
                    json.WriteString("lyapunov", region.Lyapunov.Format(state => model.StateNames[state]));
                    json.WriteBoolean("global", region.IsGlobal);
                    json.WriteOffsets(subsystem);
                    json.WriteString("fingerprint", Fingerprint.Of(subsystem));
                    json.WriteRemarks(Reasons.Of(region.Failure), Reasons.Of(region.Remarks));
                });
            }

            json.WriteEndObject();
        });
}
