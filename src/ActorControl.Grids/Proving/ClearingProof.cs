using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Grids;

/// <summary>A clearing time from which the grid is proved to return to its equilibrium.</summary>
/// <param name="Seconds">The time. The states at every whole millisecond before it lie in the same proved set.</param>
/// <param name="ModelText">The post-fault model that starts at that clearing, as JSON.</param>
/// <param name="Model">The same, as it reads.</param>
/// <param name="Design">A design without laws, which has passed the exact check for that model.</param>
internal sealed record ClearingProof(double Seconds, string ModelText, NetworkModel Model, NetworkDesign Design);
