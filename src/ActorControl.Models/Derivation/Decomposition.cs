using ActorControl.Models.Text;

namespace ActorControl.Models.Derivation;

/// <summary>Derives who depends on whom from the centred equations.</summary>
internal static class Decomposition
{
    /// <summary>The subsystems with their neighbours and dependents.</summary>
    public static ImmutableArray<Subsystem> Link(
        IReadOnlyList<Subsystem> subsystems, int stateCount, Func<int, Place> placeOf, SizeLimits limits)
    {
        var owners = Relation.Invert([.. subsystems.Select(subsystem => subsystem.States)], stateCount);
        var neighbours = new ImmutableArray<int>[subsystems.Count];
        var links = 0L;
        foreach (var subsystem in subsystems)
        {
            var foreign = StatesUsedBy(subsystem).Where(state => subsystem.States.BinarySearch(state) < 0).ToHashSet();
            if ((links += foreign.Sum(state => (long)owners[state].Length)) > limits.Links)
            {
                var cause = $"the network has more than the limit of {Printable.Count(limits.Links)} links.";
                throw placeOf(subsystem.Index).Error(cause + limits.Advice);
            }

            neighbours[subsystem.Index] = [.. foreign.SelectMany(state => owners[state]).Order().Distinct()];
        }

        var dependents = Relation.Invert(neighbours, subsystems.Count);
        Subsystem Linked(Subsystem subsystem, int index) =>
            subsystem with { Neighbours = neighbours[index], Dependents = dependents[index] };
        return [.. subsystems.Select(Linked)];
    }

    private static IEnumerable<int> StatesUsedBy(Subsystem subsystem) => subsystem.Dynamics
        .Concat(subsystem.Inputs.SelectMany(input => input.Gains))
        .Concat(subsystem.Forms.Select(form => form.Value))
        .SelectMany(polynomial => polynomial.Variables());
}
