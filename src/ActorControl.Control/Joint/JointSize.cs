using ActorControl.Models;
using ActorControl.Optimization.Lmi;

namespace ActorControl.Control.Joint;

/// <summary>The work of a joint design, counted from the network's graph before any is done.</summary>
internal static class JointSize
{
    /// <summary>Up to so many states, V may join any two.</summary>
    public const int MaxDenseStates = 20;

    /// <summary>The work of a dense design of about 32 states, which takes a minute or two.</summary>
    private const double MostForAuto = 1e9;

    /// <summary>The work of a dense design of about 60 states, which takes up to an hour.</summary>
    private const double Most = 5e10;

    public static bool SuitsAuto(NetworkModel model) => !model.Trees.IsEmpty && WorkOf(model) <= MostForAuto;

    public static bool IsPossible(NetworkModel model) => !model.Trees.IsEmpty && WorkOf(model) <= Most;

    /// <summary>Each subsystem's states with those of each of its neighbours: the pattern of a sparse V.</summary>
    public static IEnumerable<IEnumerable<int>> Couplings(NetworkModel model) =>
        from subsystem in model.Subsystems
        from other in subsystem.Neighbours.Append(subsystem.Index)
        select subsystem.States.Union(model.Subsystems[other].States);

    /// <summary>
    /// dV/dt joins each subsystem's neighbours to one another. A clique of c states in that pattern has about c²
    /// unknowns, whose Newton system takes their cube to factor.
    /// </summary>
    private static double WorkOf(NetworkModel model)
    {
        IEnumerable<int> Around(Subsystem centre) => centre.Neighbours.Union(centre.Dependents).Append(centre.Index)
            .SelectMany(other => model.Subsystems[other].States).Distinct();

        return ChordalCover.Of(model.Subsystems.Select(Around)).Sum(clique => Math.Pow(clique.Variables.Length, 6));
    }
}
