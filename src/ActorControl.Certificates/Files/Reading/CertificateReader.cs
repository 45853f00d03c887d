
namespace ActorControl.Certificates.Files;

/// <summary>
/// Reads the proofs in <c>certificates.json</c>. It checks their shape; whether they prove anything is for the
/// checkers.
/// </summary>
internal sealed class CertificateReader(ModelNames names)
{
    /// <summary>
    /// The work of a check grows with the square of a basis, so a short file must not be able to ask for a long one.
    /// </summary>
    private const int MaxBasis = 1000;

    public static JsonPlace? Section(JsonPlace? root, string name) =>
        root?.WithKeys("format", "regions", "design").Optional(name);

    public RegionProof Region(JsonPlace place) =>
        new(
            Definiteness(place.WithKeys("positive", "decreasing", "reaches", "terms")["positive"]),
            Definiteness(place["decreasing"]))
        {
            Enclosure = Enclosure(place, NonNegativity),
        };

    /// <summary>The proofs for an entry, arranged in the order of its row and its laws.</summary>
    public DesignProof Design(JsonPlace place, SubsystemDesign entry) => new(
        Definiteness(place.WithKeys("positive", "row", "bounds", "reaches", "terms", "allowance")["positive"]),
        Row(place["row"].WithKeys("squares", "multipliers", "channels"), entry.Row),
        Bounds(place["bounds"], entry.Control))
    {
        Enclosure = Enclosure(place, reach => Row(reach, entry.Row)),
        Allowance = place.Optional("allowance")?.Number() ?? 0,
    };

    /// <summary>The proof of a claimed rate; null if the stage has no weights because it has no design.</summary>
    public DecayProof? Decay(JsonPlace? stage, double rate) => stage?.Optional("weights") is { } weights
        ? new DecayProof(
            rate, weights.Members().Any() ? [.. names.EverySubsystem(weights).Select(weight => weight.Number())] : [])
        : null;

    public static TermEnclosure Term(JsonPlace term) => new(
        term.WithKeys("term", "arguments", "input", "pieces", "sectors")["term"].Text(),
        Whole(term["pieces"], 1, Sectors.MaxPieces),
        [.. term["sectors"].Items().Select(Sector)]);

    public static Sector Sector(JsonPlace place) => new(place.Pair().Low, place.Pair().High);

    public static int Whole(JsonPlace place, int least, int most) =>
        place.Number() is var number && number >= least && number <= most && double.IsInteger(number)
            ? (int)number
            : throw place.Error($"expected a whole number from {least} to {most}");

    public NonNegativityProof NonNegativity(JsonPlace place) =>
        new(Squares(place["squares"]), [.. place["multipliers"].Items().Select(Squares)]);

    private NonNegativityProof Row(JsonPlace place, ImmutableArray<RowEntry> row)
    {
        var multipliers = names.SomeSubsystems(place["multipliers"]);
        var levels = row.Select(cell => multipliers.TryGetValue(cell.Subsystem, out var sum) ? Squares(sum) : []);
        return multipliers.Keys.Except(row.Select(cell => cell.Subsystem)).Any()
            ? throw place["multipliers"].Mismatch(
                $"this proof uses the level of a subsystem that the row in {FileNames.Result} lacks")
            : new(Squares(place["squares"]), [.. levels, .. place.Optional("channels")?.Items().Select(Squares) ?? []]);
    }

    private static EnclosureProof Enclosure(JsonPlace place, Func<JsonPlace, NonNegativityProof> proofOf)
    {
        Reach Reach(JsonPlace reach) => new(
            reach.WithKeys("form", "reach", "squares", "multipliers")["form"].Text(),
            reach["reach"].Number(),
            proofOf(reach));

        var reaches = place.Optional("reaches")?.Items().Select(Reach).ToArray() ?? [];
        var terms = place.Optional("terms")?.Items().Select(Term) ?? [];
        return new([.. reaches], [.. terms]);
    }

    private ImmutableArray<BoundProof> Bounds(JsonPlace place, ImmutableArray<ControlLaw> laws)
    {
        var bounds = names.SomeInputs(place);
        BoundProof Proof(JsonPlace bound) =>
            new(Side(bound.WithKeys("upper", "lower")["upper"]), Side(bound["lower"]));
        return bounds.Keys.SequenceEqual(laws.Select(law => law.State))
            ? [.. bounds.Values.Select(Proof)]
            : throw place.Mismatch($"these proofs are for other inputs than the laws in {FileNames.Result}");

        NonNegativityProof Side(JsonPlace side) => NonNegativity(side.WithKeys("squares", "multipliers"));
    }

    private DefinitenessProof Definiteness(JsonPlace place) =>
        new(names.Polynomial(place.WithKeys("floor", "squares", "multipliers")["floor"]), NonNegativity(place));

    private ImmutableArray<SquareSum> Squares(JsonPlace place) => [.. place.Items().Select(SquareSum)];

    private SquareSum SquareSum(JsonPlace place)
    {
        var monomials = AtMost(MaxBasis, place.WithKeys("basis", "rows")["basis"], "monomials in a basis");
        var basis = monomials.Items().Select(names.Monomial).ToImmutableArray();
        return new SquareSum(basis, [.. AtMost(MaxBasis, place["rows"], "rows").Items().Select(Coefficients)]);

        ImmutableArray<double> Coefficients(JsonPlace row) =>
            AtMost(basis.Length, row, "numbers in a row for this basis").Numbers();
    }

    private static JsonPlace AtMost(int limit, JsonPlace list, string what) =>
        list.Length <= limit ? list : throw list.Error($"expected at most {limit} {what}");
}
