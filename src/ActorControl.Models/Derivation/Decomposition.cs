using ActorControl.Algebra;
using ActorControl.Models.Reading;
using ActorControl.Models.Text;

namespace ActorControl.Models.Derivation;

/// <summary>Derives who depends on whom from the centred equations.</summary>
internal static class Decomposition
{
    /// <summary>The subsystems, still without their typical sizes.</summary>
    public static ImmutableArray<Subsystem> Derive(
        ImmutableArray<DeclaredSubsystem> declared, ImmutableArray<Polynomial<Rational>> rates, IReadOnlyList<string> stateNames)
    {
        var neighbours = Neighbours(declared, rates);
        var dependents = Relation.Invert(neighbours, declared.Length);
        return
        [
            .. declared.Select((subsystem, index) => new Subsystem
            {
                Index = index,
                Name = subsystem.Key.Name,
                States = subsystem.States,
                StateNames = ImmutableArray.CreateRange(subsystem.States, state => stateNames[state]),
                Dynamics = ImmutableArray.CreateRange(subsystem.States, state => rates[state]),
                TypicalSizes = [],
                Inputs = subsystem.Inputs,
                GivenLyapunov = subsystem.Lyapunov,
                Neighbours = neighbours[index],
                Dependents = dependents[index],
            }),
        ];
    }

    private static ImmutableArray<int>[] Neighbours(ImmutableArray<DeclaredSubsystem> declared, ImmutableArray<Polynomial<Rational>> rates)
    {
        var owners = Relation.Invert([.. declared.Select(subsystem => subsystem.States)], rates.Length);
        var neighbours = new ImmutableArray<int>[declared.Length];
        var links = 0L;
        foreach (var (index, (key, states, _, _)) in declared.Index())
        {
            var foreign = states.SelectMany(state => rates[state].Variables()).Where(state => states.BinarySearch(state) < 0).ToHashSet();
            if ((links += foreign.Sum(state => (long)owners[state].Length)) > ModelLimits.Links)
            {
                throw key.Place.Error($"the network has more than the limit of {Printable.Count(ModelLimits.Links)} links.");
            }

            neighbours[index] = [.. foreign.SelectMany(state => owners[state]).Order().Distinct()];
        }

        return neighbours;
    }
}
