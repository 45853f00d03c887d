using ActorControl.Certificates;
using ActorControl.Control.Design;
using ActorControl.Models;
using ActorControl.Optimization.Sdp;

namespace ActorControl.Control;

/// <summary>Poses a design's local problems again, for other solvers.</summary>
internal static class ProblemExport
{
    /// <summary>Writes the subsystem's problem at time 0 in the SDPA sparse format.</summary>
    public static void Write(Subsystem subsystem, NetworkDesign design, DesignOptions options, TextWriter text)
    {
        Offer OfferOf(int index) => new(index, design.Subsystems[index].Lyapunov, design.Subsystems[index].Level, []);

        var neighbours = ImmutableArray.CreateRange(subsystem.Neighbours, OfferOf);
        var problem = new LocalProblem(subsystem, OfferOf(subsystem.Index), neighbours, options);
        SdpaFile.Write(LocalDesigner.Export(problem), text);
    }
}
