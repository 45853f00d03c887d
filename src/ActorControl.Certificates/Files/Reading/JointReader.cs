namespace ActorControl.Certificates.Files;

/// <summary>Reads the <c>joint</c> objects of a result and of its certificates.</summary>
internal sealed class JointReader(ModelNames names)
{
    private readonly CertificateReader _certificates = new(names);

    public JointFunction Function(JsonPlace claim, JsonPlace? proof)
    {
        claim.WithKeys("lyapunov", "integrals", "level");
        var polytope = proof?.Optional("polytope") is null ? (JsonPlace?)null : proof?.WithKeys("polytope")["polytope"];
        return new(names.Polynomial(claim["lyapunov"]), claim["level"].Number())
        {
            Integrals = [.. claim.Optional("integrals")?.Items().Select(Integral) ?? []],
            Proof = polytope is null && proof is { } place ? Proof(place) : null,
            Polytope = polytope is { } other ? PolytopeReader.Read(other, names) : null,
        };
    }

    private static int Position(JsonPlace place) => CertificateReader.Whole(place, 0, int.MaxValue);

    private static IntegralProof Mean(JsonPlace place) =>
        new(Position(place.WithKeys("term", "mean")["term"]), CertificateReader.Sector(place["mean"]));

    private IntegralTerm Integral(JsonPlace place) => new(
        place.WithKeys("weight", "integrand", "to")["weight"].Number(),
        place["integrand"].Text(),
        names.Polynomial(place["to"]));

    private JointProof Proof(JsonPlace place)
    {
        place.WithKeys(
            "keepsPolynomials", "terms", "integrals", "lower", "pieces", "reaches", "bounds", "decay", "allowance",
            "margins");
        return new(
            place["keepsPolynomials"].Boolean(),
            [.. place["terms"].Items().Select(CertificateReader.Term)],
            [.. place["integrals"].Items().Select(Mean)],
            NonNegativity(place["lower"]),
            [.. place["pieces"].Items().Select(Piece)],
            [.. place["reaches"].Items().Select(Extent)],
            names.SomeInputs(place["bounds"]).ToImmutableSortedDictionary(each => each.Key, each => Extent(each.Value)),
            NonNegativity(place["decay"]),
            place["allowance"].Number())
        {
            Margins = place.Optional("margins") is { } margins ? Margins(margins) : MarginProof.None,
        };
    }

    private MarginProof Margins(JsonPlace place)
    {
        static ImmutableSortedDictionary<int, double> Numbers(SortedList<int, JsonPlace> places) =>
            places.ToImmutableSortedDictionary(each => each.Key, each => each.Value.Number());

        return new(
            place.WithKeys("gain", "lag", "lags", "pushes")["gain"].Number(),
            place["lag"].Number(),
            Numbers(names.SomeInputs(place["lags"])),
            Numbers(names.SomeErrors(place["pushes"])));
    }

    private Piece Piece(JsonPlace place) => new(
        place.WithKeys("parent", "inherited", "proof").Optional("parent") is { } parent ? Position(parent) : null,
        names.Polynomial(place["inherited"]),
        NonNegativity(place["proof"]));

    private Extent Extent(JsonPlace place) => new(
        place.WithKeys("form", "value", "piece", "proof")["value"].Number(),
        Position(place["piece"]),
        NonNegativity(place["proof"]));

    private NonNegativityProof NonNegativity(JsonPlace place) =>
        _certificates.NonNegativity(place.WithKeys("squares", "multipliers"));
}
