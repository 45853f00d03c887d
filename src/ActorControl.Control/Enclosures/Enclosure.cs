using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Control.Enclosures;

/// <summary>A subsystem's equations on given level sets: the reach of each form, and the sectors that follow.</summary>
internal sealed class Enclosure
{
    /// <summary>
    /// The search for a domain's edge halves a logarithm so often, from a factor of 2^−<see cref="Octaves"/> up.
    /// </summary>
    private const int Bisections = 10, Octaves = 32;

    /// <summary>The share by which a reach is cut to see how the sectors respond.</summary>
    private const double DifferenceStep = 1e-3;

    private readonly ReachSearch _search;
    private readonly ImmutableArray<ImmutableArray<ReachPart>> _parts;

    private Enclosure(Subsystem subsystem, ReachSearch search, (Reach Reach, ImmutableArray<ReachPart> Parts)[] found)
    {
        (Subsystem, _search, _parts) = (subsystem, search, [.. found.Select(each => each.Parts)]);
        Reaches = [.. found.Select(each => each.Reach.Value)];
        var terms = subsystem.Terms.Select(term => SectorSearch.Enclose(term, Reaches)).ToArray();
        Obstacles = [.. PassedLimits(), .. subsystem.Terms.Where((_, k) => terms[k] is null).Select(EdgeOf)];
        var enclosed = terms.OfType<TermEnclosure>();
        Proof = found.Length == 0 ? EnclosureProof.None : new([.. found.Select(each => each.Reach)], [.. enclosed]);
    }

    public Subsystem Subsystem { get; }

    public ImmutableArray<double> Reaches { get; }

    /// <summary>Unless this is empty, the proof is incomplete.</summary>
    public ImmutableArray<Obstacle> Obstacles { get; }

    public EnclosureProof Proof { get; }

    public EnclosedEquations Equations => field ??= new EnclosedEquations(Subsystem, Proof);

    /// <summary>The forms on which some term depends.</summary>
    public IEnumerable<int> Arguments =>
        Subsystem.Terms.SelectMany(term => term.Arguments, (_, argument) => argument.Form).Distinct();

    /// <summary>Null if the sets do not confine every form. The subsystem's own set must come first.</summary>
    public static Enclosure? On(Subsystem subsystem, ImmutableArray<LevelSet> sets, CancellationToken cancellation)
    {
        var search = new ReachSearch(subsystem.Forms.IsEmpty ? [] : sets, cancellation);
        var confined = subsystem.Forms.Select(search.Find).TakeWhile(each => each is not null);
        var found = confined.Select(each => each!.Value).ToArray();
        return found.Length == subsystem.Forms.Length ? new Enclosure(subsystem, search, found) : null;
    }

    /// <summary>The range of each state, rounded outwards.</summary>
    public ImmutableArray<StateRange> Ranges() =>
    [
        .. Subsystem.States.Zip(Subsystem.StateLimits, (state, limit) =>
        {
            var centre = Rational.FromDouble(limit.Equilibrium);
            var reach = Rational.FromDouble(Reaches[Subsystem.FormOf(state)]);
            return new StateRange(state, (centre - reach).RoundDown(), (centre + reach).RoundUp());
        }),
    ];

    /// <inheritdoc cref="ReachSearch.Growth"/>
    public double Growth(int form, int member, Polynomial<double> change) =>
        _search.Growth(_parts[form], member, change);

    /// <summary>The equations with one reach a little shorter, and the change in that reach's logarithm.</summary>
    public (EnclosedEquations Equations, double Step) Narrowed(int form)
    {
        var reaches = Reaches.SetItem(form, (1 - DifferenceStep) * Reaches[form]);
        var terms = Subsystem.Terms.Zip(Proof.Terms, (term, before) =>
            term.Arguments.Any(argument => argument.Form == form)
                ? SectorSearch.Enclose(term, reaches, before.Pieces) ?? before
                : before);
        return (new EnclosedEquations(Subsystem, reaches, [.. terms]), -DifferenceStep);
    }

    private IEnumerable<Obstacle> PassedLimits() =>
        from k in Enumerable.Range(0, Subsystem.StateLimits.Length)
        let limit = Subsystem.StateLimits[k]
        where limit.Room is not null
        let form = Subsystem.FormOf(Subsystem.States[k])
        let room = limit.Room!.Value.ToDouble()

        // The range is rounded outwards, which takes up a last digit of the equilibrium.
        let edge = Math.Abs(limit.Equilibrium) + room
        where Reaches[form] + (2 * (Math.BitIncrement(edge) - edge)) > room
        select new Obstacle.StateLimit(k, form, Reaches[form] / room);

    private Obstacle EdgeOf(NonlinearTerm term)
    {
        bool IsDefined(Func<int, double> shareOf) =>
            SectorSearch.Enclose(
                term, [.. Reaches.Select((reach, form) => shareOf(form) * reach)], pieces: 8) is not null;

        ImmutableArray<int> forms = [.. term.Arguments.Select(argument => argument.Form)];
        var (defined, undefined) = ((double)Octaves, 0.0);
        if (!IsDefined(_ => Math.Pow(2, -defined)))
        {
            return new Obstacle.Domain(term, forms, double.PositiveInfinity);
        }

        for (var step = 0; step < Bisections; step++)
        {
            var middle = (defined + undefined) / 2;
            (defined, undefined) = IsDefined(_ => Math.Pow(2, -middle)) ? (middle, undefined) : (defined, middle);
        }

        var culprits = forms.RemoveAll(form => !IsDefined(other => other == form ? Math.Pow(2, -defined) : 1));
        return new Obstacle.Domain(term, culprits.IsEmpty ? forms : culprits, Math.Pow(2, defined));
    }
}
