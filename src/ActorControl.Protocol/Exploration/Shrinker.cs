namespace ActorControl.Protocol.Exploration;

/// <summary>Delta debugging: drops ever smaller runs of deviations from a schedule while it still fails.</summary>
internal sealed class Shrinker
{
    /// <summary>Bounds the time spent. What has been gained by then is kept.</summary>
    private const int MaxReplays = 3000;

    private readonly Predicate<Schedule> _fails;
    private Schedule _smallest;
    private int _replays;

    private Shrinker(Schedule schedule, Predicate<Schedule> fails) => (_smallest, _fails) = (schedule, fails);

    private IReadOnlyList<Deviation> Deviations => _smallest.Deviations;

    public static Schedule Shrink(Schedule schedule, Predicate<Schedule> fails)
    {
        var shrinker = new Shrinker(schedule, fails);
        int before;
        do
        {
            before = shrinker.Deviations.Count;
            shrinker.DropKinds();
            shrinker.DropRuns();
        }
        while (shrinker.Deviations.Count < before);

        return shrinker._smallest;
    }

    private void DropKinds()
    {
        foreach (var kind in Enum.GetValues<DeviationKind>())
        {
            TryKeeping(Deviations.Where(deviation => deviation.Kind != kind));
        }
    }

    private void DropRuns()
    {
        for (var length = Deviations.Count; length > 0; length /= 2)
        {
            for (var end = Deviations.Count; end > 0 && _replays < MaxReplays; end -= length)
            {
                TryKeeping(Deviations.Take(end - length).Concat(Deviations.Skip(end)));
            }
        }
    }

    private void TryKeeping(IEnumerable<Deviation> kept)
    {
        var candidate = _smallest with { Deviations = [.. kept] };
        if (candidate.Deviations.Count < Deviations.Count && _replays++ < MaxReplays && _fails(candidate))
        {
            _smallest = candidate;
        }
    }
}
