using System.Text.Json;
using ActorControl.Certificates.Files;
using ActorControl.Grids;

namespace ActorControl.Reporting.Files;

/// <summary>Writes <c>clearing.json</c>.</summary>
internal static class ClearingWriter
{
    /// <summary>The subfolder that holds a fault's proof.</summary>
    public static string FolderOf(FaultResult fault) => $"bus-{fault.Bus.Number}";

    public static void Write(Stream stream, ClearingResult result) => JsonOutput.Write(stream, Formats.First, json =>
    {
        var grid = result.Grid;
        json.WriteString("case", grid.Case.Name);
        json.WriteString("model", grid.Options.ModelName);
        json.WriteNumber("damping", grid.Options.Damping);
        json.WriteNumber("frequency", grid.Frequency);
        json.WriteString("warning", grid.Warning);
        json.WriteArray("faults", result.Faults, fault => Write(json, fault, grid.Options.Trip));
    });

    private static void Write(Utf8JsonWriter json, FaultResult fault, Trip? trip)
    {
        json.WriteStartObject();
        json.WriteNumber("bus", fault.Bus.Number);
        json.WriteString("trip", trip?.ToString());
        json.WriteNumber("simulated", fault.Simulated.Stable);
        json.WriteFinite("unstable", fault.Simulated.Unstable ?? double.NaN);
        json.WriteFinite("proved", fault.Proof?.Seconds ?? double.NaN);
        json.WriteString("folder", fault.Proof is null ? null : FolderOf(fault));
        json.WriteEndObject();
    }
}
