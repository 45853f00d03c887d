using ActorControl.Certificates;
using ActorControl.Control.Enclosures;
using ActorControl.Models;

namespace ActorControl.Control.Joint;

/// <summary>The sectors of one term at some reaches.</summary>
/// <param name="Enclosure">Those of its summands.</param>
/// <param name="Mean">That of its integral, if V may use it.</param>
internal sealed record TermSectors(TermEnclosure Enclosure, Sector? Mean);

/// <summary>The sectors of all terms at some reaches, and how they respond to those.</summary>
internal sealed class SectorModel
{
    /// <summary>
    /// The share by which a reach is cut to see how a sector responds. A longer step smooths the pieces' kinks.
    /// </summary>
    private const double DifferenceStep = 0.01;

    private readonly JointNetwork _network;

    private SectorModel(JointNetwork network, ImmutableArray<double> reaches, ImmutableArray<TermSectors> terms) =>
        (_network, Reaches, Terms) = (network, reaches, terms);

    public ImmutableArray<double> Reaches { get; }

    public ImmutableArray<TermSectors> Terms { get; }

    /// <summary>Null if some term is not defined, with bounded slopes, within the reaches.</summary>
    public static SectorModel? At(JointNetwork network, ImmutableArray<double> reaches)
    {
        var terms = network.Whole.Terms.Select((_, term) => Enclose(network, term, reaches, pieces: null))
            .TakeWhile(found => found is not null).OfType<TermSectors>().ToImmutableArray();
        return terms.Length == network.Whole.Terms.Length ? new(network, reaches, terms) : null;
    }

    public Sector SectorOf(JointChannel channel) => Terms[channel.Term].Enclosure.Sectors[channel.Position];

    /// <summary>
    /// For each form of the term, its sectors with that reach a little shorter, and the step in its logarithm.
    /// </summary>
    public IEnumerable<(int Form, TermSectors Sectors, double Step)> Narrowed(int term) =>
        from argument in _network.Whole.Terms[term].Arguments
        where !_network.IsError(argument.Form)
        let reaches = Reaches.SetItem(argument.Form, Math.Exp(-DifferenceStep) * Reaches[argument.Form])
        let sectors = Enclose(_network, term, reaches, Terms[term].Enclosure.Pieces)
        select (argument.Form, sectors ?? Terms[term], -DifferenceStep);

    private static TermSectors? Enclose(JointNetwork network, int position, ImmutableArray<double> reaches, int? pieces)
    {
        var term = network.Whole.Terms[position];
        var enclosure = pieces is { } count
            ? SectorSearch.Enclose(term, reaches, count)
            : SectorSearch.Enclose(term, reaches);
        return enclosure is null ? null : new(
            enclosure, IsWorthIntegrating(network, position, enclosure) ? MeanOf(term, reaches, enclosure) : null);
    }

    private static bool IsWorthIntegrating(JointNetwork network, int term, TermEnclosure enclosure) =>
        network.StartMeans[term] is not null && network.PolynomialStates.IsEmpty && enclosure.Sectors[0] is var sector
        && sector.Radius > Math.Max(
            JointSettings.LeastWidth, JointSettings.LeastIntegralWidth * Math.Abs(sector.Middle));

    private static Sector? MeanOf(NonlinearTerm term, ImmutableArray<double> reaches, TermEnclosure enclosure) =>
        SectorSearch.MeanWithin(term, reaches[term.Arguments[0].Form], enclosure.Pieces);
}
