using ActorControl.Control.Design;

namespace ActorControl.Protocol;

/// <summary>A local problem that waits for offers or, once it has them all, for its job.</summary>
internal sealed class OpenProblem(ProblemKey key)
{
    private readonly Offer?[] _offers = new Offer?[key.Neighbours.Length];

    public ProblemKey Key => key;

    /// <summary>Whether the leader and the plant get the answer, after the exact check.</summary>
    public bool IsFinal { get; set; }

    /// <summary>Whether the coordinator gets its row.</summary>
    public bool IsReported { get; set; }

    /// <summary>The positions of the neighbours whose offers it lacks.</summary>
    public IEnumerable<int> Missing => Enumerable.Range(0, _offers.Length).Where(position => _offers[position] is null);

    public bool IsReady => Array.IndexOf(_offers, null) < 0;

    public ImmutableArray<Offer> Offers => [.. _offers.OfType<Offer>()];

    /// <summary>Takes the offer if it is the very one that is missing at that position.</summary>
    public bool TryFill(int position, OfferMade? made)
    {
        if (made is null || _offers[position] is not null || made.Key != key.Neighbours[position])
        {
            return false;
        }

        _offers[position] = made.Offer;
        return true;
    }
}
