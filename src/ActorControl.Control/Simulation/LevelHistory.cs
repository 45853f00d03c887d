using ActorControl.Certificates;

namespace ActorControl.Control.Simulation;

/// <summary>The Lyapunov functions along a trajectory.</summary>
/// <param name="Designs">
/// At each sample, the design in force, by subsystem. Samples between redesigns share one array.
/// </param>
/// <param name="Values">At each sample, V by subsystem.</param>
internal sealed record LevelHistory(
    ImmutableArray<ImmutableArray<SubsystemDesign>> Designs, ImmutableArray<double[]> Values)
{
    /// <summary>Follows the design at time 0 through those of the redesigns that succeeded.</summary>
    public static LevelHistory Of(
        ImmutableArray<SubsystemDesign> first, IEnumerable<Redesign> redesigns, Trajectory trajectory)
    {
        var pending = new Queue<Redesign>(redesigns.Where(redesign => redesign.Decay is not null));
        var designs = ImmutableArray.CreateBuilder<ImmutableArray<SubsystemDesign>>();
        var values = ImmutableArray.CreateBuilder<double[]>();
        var current = first;
        PolynomialMap? functions = null;
        foreach (var (time, deviations) in trajectory.Times.Zip(trajectory.Deviations))
        {
            while (pending.TryPeek(out var next) && next.Time <= time)
            {
                var changed = pending.Dequeue().Subsystems;
                (current, functions) = ([.. current.Select((entry, i) => changed.GetValueOrDefault(i, entry))], null);
            }

            functions ??= new PolynomialMap(current.Select(entry => entry.Lyapunov));
            designs.Add(current);
            values.Add(new double[current.Length]);
            functions.Evaluate(deviations.AsSpan(), values[^1]);
        }

        return new LevelHistory(designs.ToImmutable(), values.ToImmutable());
    }

    /// <summary>The subsystems that are above their level at some sample.</summary>
    public IEnumerable<int> Exceeded() => Enumerable.Range(0, Designs[0].Length).Where(i =>
        Values.Zip(Designs).Any(sample => Levels.IsExceeded(sample.First[i], sample.Second[i].Level)));
}
