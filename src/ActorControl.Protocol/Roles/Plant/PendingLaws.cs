namespace ActorControl.Protocol;

/// <summary>
/// The laws that the plant was sent and has not installed. They may come before or after their release.
/// </summary>
internal sealed class PendingLaws
{
    private readonly Dictionary<(int Subsystem, ProblemKey Key), Law> _received = [];
    private readonly HashSet<(int Subsystem, ProblemKey Key)> _missing = [];

    /// <summary>The release whose laws are still to be installed.</summary>
    public Release? Release { get; private set; }

    public ImmutableArray<int> Missing => [.. _missing.Select(law => law.Subsystem).Order()];

    public void Add(Law law)
    {
        _received[(law.Subsystem, law.Key)] = law;
        _missing.Remove((law.Subsystem, law.Key));
    }

    public void Await(Release release)
    {
        Release = release;
        var names = release.Laws.Select(law => (law.Subsystem, law.Key));
        _missing.UnionWith(names.Where(name => !_received.ContainsKey(name)));
    }

    /// <summary>The released laws, once all are here. Any others are forgotten then.</summary>
    public ImmutableArray<Law>? TakeIfComplete()
    {
        if (Release is null || _missing.Count > 0)
        {
            return null;
        }

        var laws = ImmutableArray.CreateRange(Release.Laws, law => _received[(law.Subsystem, law.Key)]);
        Release = null;
        _received.Clear();
        return laws;
    }
}
