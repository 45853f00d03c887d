using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>Where a subsystem stands, according to the plant.</summary>
/// <param name="Revision">Positive, and higher for each later standing of the subsystem.</param>
/// <param name="Function">The installed function or, if a level is to be measured, that of its region.</param>
/// <param name="Level">The installed level, or null if one is to be measured.</param>
/// <param name="Deviations">Its own deviations, if a level is to be measured from them.</param>
/// <param name="Laws">Under sampled control, the installed laws.</param>
internal sealed record Standing(
    int Revision,
    Polynomial<double> Function,
    double? Level,
    ImmutableArray<double> Deviations,
    ImmutableArray<ControlLaw> Laws);

/// <summary>Subsystem to plant: I am blank, or have missed an update.</summary>
internal sealed record BriefMe : Message;

/// <summary>Plant to subsystem: all that it needs to take part. There is no standing before the first design.</summary>
internal sealed record Briefing(Subsystem Subsystem, DesignOptions Options, Standing? Standing) : Message;

/// <summary>Plant to subsystem: its standing has changed.</summary>
internal sealed record Update(Standing Standing) : Message;

/// <summary>Plant to subsystem: search for your Lyapunov function.</summary>
internal sealed record FindRegion : Message;

/// <summary>Subsystem to plant: the answer to <see cref="FindRegion"/>.</summary>
internal sealed record RegionFound(Region Region) : Message;

/// <summary>Plant to subsystem: its own deviations in the numbered broadcast, to be judged by the given standing.</summary>
internal sealed record Sample(int Serial, int Revision, ImmutableArray<double> Deviations) : Message;

/// <summary>Subsystem to plant: the answer to a <see cref="Sample"/>, with one input for each law of its standing.</summary>
internal sealed record Reading(int Serial, bool IsExceeded, ImmutableArray<double> Inputs) : Message;
