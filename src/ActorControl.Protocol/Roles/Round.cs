using ActorControl.Control.Coordination;

namespace ActorControl.Protocol;

/// <summary>The offers of one round of a design, and so the problem that each subsystem has in it.</summary>
internal sealed class Round
{
    private readonly ImmutableArray<Member> _members;
    private readonly OfferKey[] _offers;
    private readonly bool[] _isNew;

    public Round(ImmutableArray<Member> members, ImmutableArray<Steering> steering)
    {
        _members = members;
        _offers = [.. members.Select((member, index) => new OfferKey(member.Revision, steering[index]))];
        _isNew = [.. members.Select((member, index) => member.IsMeasured || IsSteered(steering[index]))];
        Steering = steering;
    }

    public ImmutableArray<Steering> Steering { get; }

    public IEnumerable<int> Everyone => Enumerable.Range(0, _members.Length);

    public static Round Unsteered(ImmutableArray<Member> members) =>
        new(members, [.. Enumerable.Repeat(Control.Coordination.Steering.None, members.Length)]);

    public static bool IsSteered(Steering steering) => steering.Coordinates.AsSpan().ContainsAnyExcept(0.0);

    public ProblemKey ProblemOf(int subsystem)
    {
        var neighbours = _members[subsystem].Neighbours;
        var theirs = ImmutableArray.CreateRange(neighbours, static (j, offers) => offers[j], _offers);
        return new(_offers[subsystem], theirs);
    }

    /// <summary>
    /// Whether an offer in its neighbourhood is not the installed one, so that its installed row is void.
    /// </summary>
    public bool NeedsNewRow(int subsystem) => AnyAround(subsystem, _isNew);

    /// <summary>The subsystems whose problem is not the one that they had in another round.</summary>
    public int[] ChangedSince(Round other)
    {
        bool[] differs = [.. Everyone.Select(index => _offers[index] != other._offers[index])];
        return [.. Everyone.Where(index => AnyAround(index, differs))];
    }

    /// <summary>Those that need a new row, and those that depend on one of them.</summary>
    public int[] NearNewRows()
    {
        bool[] isRenewed = [.. Everyone.Select(NeedsNewRow)];
        return [.. Everyone.Where(index => AnyAround(index, isRenewed))];
    }

    private bool AnyAround(int subsystem, bool[] flags) =>
        flags[subsystem] || _members[subsystem].Neighbours.Any(other => flags[other]);
}
