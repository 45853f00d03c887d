using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Protocol;

/// <summary>The set V ≤ level.</summary>
internal readonly record struct LevelSet(Polynomial<double> Function, double Level);

/// <summary>What a subsystem's offers follow from.</summary>
/// <param name="Revision">The serial of the moment at which it was set. Serials rise through a run, from 1.</param>
/// <param name="Policy">The policy that is being tried, or has won.</param>
/// <param name="Function">The function of its region, or a fitted one, by which a new level is measured.</param>
/// <param name="Deviations">Its own deviations at that moment, unless it holds an installed level.</param>
/// <param name="Held">The installed function and level, if a negotiation chose them.</param>
/// <param name="IsForEveryone">Whether every subsystem gets a basis of this revision, which voids older offers.</param>
internal sealed record LevelBasis(
    int Revision,
    Policy Policy,
    Polynomial<double> Function,
    ImmutableArray<double> Deviations,
    LevelSet? Held = null,
    bool IsForEveryone = false);

/// <summary>What is the same for every subsystem of a run.</summary>
/// <param name="Options">The design's settings.</param>
/// <param name="HasPlant">Whether a plant wants the laws.</param>
internal sealed record RunSettings(DesignOptions Options, bool HasPlant);

/// <summary>Subsystem or coordinator to leader: I am blank, or have missed an update.</summary>
internal sealed record BriefMe : Message;

/// <summary>
/// Leader to subsystem: all that it needs. Without a basis, it is to search for its Lyapunov function.
/// </summary>
internal sealed record Briefing(Subsystem Subsystem, RunSettings Settings, LevelBasis? Basis) : Message;

/// <summary>Subsystem to leader: the function that it found, with a region that it has checked exactly.</summary>
internal sealed record RegionFound(Region Region) : Message;

/// <summary>Leader to subsystem: a design begins, or a negotiation has ended.</summary>
internal sealed record Update(LevelBasis Basis) : Message;
