using ActorControl.Models;

namespace ActorControl.Certificates.Files;

/// <summary>
/// The versions in the files' <c>format</c>. A file gets the lowest that can hold it, so that earlier releases read
/// what they can.
/// </summary>
internal static class Formats
{
    /// <summary>
    /// Plain models only. A rounded equilibrium's residual is dropped, so this is written only where there is none.
    /// </summary>
    public const int First = 1;

    /// <summary>Adds the floor, offsets, ranges, enclosures and joint designs.</summary>
    public const int AsWritten = 2;

    public const int Latest = AsWritten;

    public static int For(NetworkModel model) =>
        model.IsPlain && !model.Subsystems.Any(subsystem => subsystem.IsRounded) ? First : AsWritten;

    public static int For(NetworkModel model, NetworkDesign? design) =>
        design?.Policy == Policy.Joint ? AsWritten : For(model);

    public static bool IsFirst(JsonPlace root) => root["format"].Number() == First;

    /// <summary>The floor that a result or a Lyapunov file claims.</summary>
    public static double FloorOf(JsonPlace root) => root.Optional("floor")?.Number() ?? 0;
}
