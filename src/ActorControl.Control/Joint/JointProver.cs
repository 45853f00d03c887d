using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;
using ActorControl.Optimization.Lmi;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Joint;

/// <summary>A joint design with its proof.</summary>
/// <param name="Function">V, with its proof.</param>
/// <param name="Entries">Each subsystem's laws and ranges.</param>
/// <param name="Rate">The proved decay rate.</param>
/// <param name="Floor">The share of the level down to which that rate holds.</param>
internal sealed record JointDesign(
    JointFunction Function, ImmutableArray<SubsystemDesign> Entries, double Rate, double Floor)
{
    public double Effort => Entries.Sum(entry => entry.Effort);
}

/// <summary>Turns a point of the search into claims and proofs. V and the laws stay as they are.</summary>
internal sealed class JointProver(JointNetwork network, JointPoint point, bool keepsPolynomials)
{
    /// <summary>
    /// The share of their diagonal that V's parts hold back, to absorb the rounding of V's polynomial.
    /// </summary>
    private static readonly double[] Shares = [1e-8, 1e-10];

    /// <summary>The search only keeps the floor below its limit, so another rate for the pushes may lower it.</summary>
    private static readonly double[] PushFactors = [0.5, 1, 2, 4, 8];

    private Subsystem Whole => network.Whole;

    /// <summary>The design with ever safer proofs of ever lower rates. None has had the exact check yet.</summary>
    public IEnumerable<JointDesign> Prove(CancellationToken cancellation)
    {
        var parts = network.Cliques.Zip(point.Lower.Parts, SquaresOf).OfType<SquareSum>().ToImmutableArray();
        var lower = parts.Length < network.Cliques.Length ? null
            : CliqueForms.Of(
                network.Cliques, parts.Select(part => ExactCheck.Expand([part]).ToPolynomial().ToDouble()));
        if (lower is null)
        {
            return [];
        }

        var pieces = network.Cliques.Select((_, k) => PieceOf(lower, k)).OfType<Piece>().ToImmutableArray();
        var reaches = network.Forms.Select((_, form) => ReachOf(lower, form)).OfType<Extent>().ToImmutableArray();
        var used = network.Inputs.Zip(point.Laws).Where(input => !input.Second.IsZero).ToArray();
        var bounds = used.Select(input => ExtentOf(lower, input.First.Clique, input.Second)).OfType<Extent>().ToArray();
        if (pieces.Length < network.Cliques.Length || reaches.Length < network.Forms.Length
            || bounds.Length < used.Length)
        {
            return [];
        }

        ControlLaw[] laws = [.. used.Zip(
            bounds, (input, bound) => new ControlLaw(input.First.Input.Variable, input.Second, bound.Value))];
        var weights = point.Weights.Where(weight => weight.Value.Net != 0).OrderBy(weight => weight.Key).ToArray();
        var function = new JointFunction(point.Polynomial, level: 1)
        {
            Integrals = [.. weights.Select(weight => Integrands.Of(Whole, Whole.Terms[weight.Key], weight.Value.Net))],
            Box = [.. network.Forms.Zip(reaches, (form, reach) => (form, reach.Value))
                .Where((_, k) => !network.IsError(k))],
            Shadows = [.. network.Model.Subsystems.Select(
                each => lower.Marginal(network.CliqueWith(each.States), each.States))],
        };
        var proof = new JointProof(
            keepsPolynomials,
            [.. Whole.Terms.Zip(point.Sectors.Terms, WithExactZeros)],
            [.. weights.Select(weight => new IntegralProof(weight.Key, point.Sectors.Terms[weight.Key].Mean!.Value))],
            new NonNegativityProof([.. parts, .. point.Weights.OrderBy(weight => weight.Key).SelectMany(Surplus)], []),
            pieces,
            reaches,
            laws.Zip(bounds).ToImmutableSortedDictionary(law => law.First.State, law => law.Second),
            Decay: new([], []),
            Allowance: 0);
        var entries = network.Model.Subsystems.Select(subsystem => EntryOf(subsystem, laws, reaches));
        IEnumerable<ProvedDecay> At(double factor) =>
            new DecayProver(network, point with { PushRate = factor * point.PushRate }, function, proof, laws)
                .Prove(cancellation);

        var lowestFloors = (point.PushRate > 0 ? PushFactors : [])
            .SelectMany(factor => At(factor).Take(1)).OrderBy(decay => decay.Floor);
        return lowestFloors.Concat(At(1)).Select(
            decay => new JointDesign(function with { Proof = decay.Proof }, [.. entries], decay.Rate, decay.Floor));
    }

    private static SquareSum? SquaresOf(Clique clique, Polynomial<double> part)
    {
        var basis = ImmutableArray.CreateRange(clique.Variables, variable => Monomial.Of(variable));
        double[] gram = [.. basis.SelectMany(a => basis.Select(b => part[a * b] / (a == b ? 1 : 2)))];
        return GramRounding.Factor(gram, basis.Length, Shares) is var (rows, _) ? new(basis, rows) : null;
    }

    /// <summary>
    /// The net weight of an integral has a narrower spread than its two parts, which raises V_low by a square.
    /// </summary>
    private IEnumerable<SquareSum> Surplus(KeyValuePair<int, SplitWeight> weight)
    {
        var form = network.Forms[Whole.Terms[weight.Key].Arguments[0].Form].Terms;
        var factor = Math.Min(weight.Value.Up, weight.Value.Down) * point.Sectors.Terms[weight.Key].Mean!.Value.Radius;
        return factor > 0
            ? [new(
                [.. form.Select(term => term.Monomial)],
                [[.. form.Select(term => Math.Sqrt(factor) * term.Coefficient)]])]
            : [];
    }

    /// <summary>
    /// Padding would turn an error that leaves the equilibrium exactly in place into one that needs a floor.
    /// </summary>
    private TermEnclosure WithExactZeros(NonlinearTerm term, TermSectors padded)
    {
        var (enclosure, errors) = (padded.Enclosure, term.Arguments.RemoveAll(each => !network.IsError(each.Form)));
        var exact = term.Input is null
            ? Sectors.Of<Interval>(term with { Arguments = errors }, point.Sectors.Reaches, enclosure.Pieces)
            : [];
        return enclosure with
        {
            Sectors =
                [.. enclosure.Sectors.Select((sector, k) => k < exact.Length && exact[k].IsZero ? default : sector)],
        };
    }

    private Piece? PieceOf(CliqueForms lower, int clique) =>
        network.Cliques[clique].Parent is not { } parent ? new(Parent: null, Polynomial<double>.Zero, new([], []))
        : GramRounding.RoundQuadratic(
            lower.LowerBound(parent) - lower.Inherited[clique], network.Cliques[parent].Variables) is { } proof
            ? new(parent, lower.Inherited[clique], proof)
            : null;

    /// <summary>The sectors are those of the search's reaches. A form that no term has gets its own extent.</summary>
    private Extent? ReachOf(CliqueForms lower, int form)
    {
        if (network.IsError(form))
        {
            return new(point.Sectors.Reaches[form], Piece: 0, new([], []));
        }

        var isArgument = network.BoundedForms.BinarySearch(form) >= 0;
        return ExtentOf(
            lower, network.FormCliques[form], network.Forms[form], isArgument ? point.Sectors.Reaches[form] : null);
    }

    private Extent? ExtentOf(CliqueForms lower, int clique, Polynomial<double> form, double? reach = null)
    {
        var value = reach ?? (1 + JointSettings.PieceMargin) * lower.Extent(clique, form);
        var slack = (value * value * lower.LowerBound(clique)) - (form * form);
        return GramRounding.RoundQuadratic(slack, network.Cliques[clique].Variables) is { } proof
            ? new(value, clique, proof)
            : null;
    }

    private SubsystemDesign EntryOf(Subsystem subsystem, ControlLaw[] laws, ImmutableArray<Extent> reaches)
    {
        StateRange RangeOf(int state) =>
            StateRange.Around(state, network.Model.Equilibrium[state], reaches[Whole.FormOf(state)].Value);

        return SubsystemDesign.OfJointDesign with
        {
            Control = [.. laws.Where(law => subsystem.Inputs.Any(input => input.Variable == law.State))],
            Ranges = [.. subsystem.States.Select(RangeOf)],
        };
    }
}
