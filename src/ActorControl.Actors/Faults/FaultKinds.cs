namespace ActorControl.Actors;

/// <summary>The faults that can be injected into the actors.</summary>
[Flags]
public enum FaultKinds
{
    /// <summary>No fault.</summary>
    None = 0,

    /// <summary>A message is held back, so that later ones overtake it.</summary>
    Reorder = 1,

    /// <summary>A message arrives again later.</summary>
    Duplicate = 2,

    /// <summary>A message is lost.</summary>
    Drop = 4,

    /// <summary>A subsystem, a group supervisor or the coordinator crashes and loses its state.</summary>
    Crash = 8,

    /// <summary>Every kind.</summary>
    All = Reorder | Duplicate | Drop | Crash,
}
