namespace ActorControl.Certificates.Files;

/// <summary>Reads the <c>polytope</c> object of a joint design's certificate.</summary>
internal static class PolytopeReader
{
    public static PolytopeProof Read(JsonPlace place, ModelNames names)
    {
        NonNegativityProof Squares(string key) =>
            new CertificateReader(names).NonNegativity(place[key].WithKeys("squares", "multipliers"));

        place.WithKeys("slabs", "inverse", "confinement", "decay");
        return new(
            [.. place["slabs"].Items().Select(Slab)],
            names.Polynomial(place["inverse"]),
            Squares("confinement"),
            Squares("decay"));
    }

    private static Slab Slab(JsonPlace place) => new(
        place.WithKeys("form", "range", "mean", "constraint")["form"].Text(),
        place["range"].Pair().Low,
        place["range"].Pair().High,
        CertificateReader.Sector(place["mean"]),
        place["constraint"].Numbers());
}
