namespace ActorControl.Models;

/// <summary>How the subsystems of a generated network are linked. Every link runs both ways.</summary>
internal enum Topology
{
    /// <summary>Each to the one before and the one after.</summary>
    Ring,

    /// <summary>Each to those beside, above and below it in a nearly square grid.</summary>
    Grid,

    /// <summary>
    /// A ring with random chords, so that each has three neighbours. An odd size leaves one with two.
    /// </summary>
    Random,
}
