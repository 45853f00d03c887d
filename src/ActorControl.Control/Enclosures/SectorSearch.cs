using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Control.Enclosures;

/// <summary>Finds sectors that the exact check will confirm, by making its computation in floating point.</summary>
internal static class SectorSearch
{
    /// <summary>
    /// Enough for sectors within about a percent of the true ones. A term of several forms costs the square.
    /// </summary>
    private const int PiecesOfOneForm = 16, PiecesOfSeveralForms = 8;

    /// <summary>
    /// Coarse intervals can take in a pole that the term never meets, so a finer cut gets a second try.
    /// </summary>
    private const int Refinement = 4;

    /// <summary>
    /// The share, and the amount, by which a sector is widened to cover the platform's functions and underflow.
    /// </summary>
    private const double Padding = 1e-9, LeastPadding = 1e-100;

    /// <summary>Null if the term was not shown to be defined, with bounded slopes, within the reaches.</summary>
    public static TermEnclosure? Enclose(NonlinearTerm term, IReadOnlyList<double> reaches)
    {
        var pieces = term.Arguments.Length > 1 ? PiecesOfSeveralForms : PiecesOfOneForm;
        return Enclose(term, reaches, pieces) ?? Enclose(term, reaches, Refinement * pieces);
    }

    public static TermEnclosure? Enclose(NonlinearTerm term, IReadOnlyList<double> reaches, int pieces)
    {
        var sectors = Array.ConvertAll(Sectors.Of<FloatInterval>(term, reaches, pieces), Padded);
        return sectors.All(sector => double.IsFinite(sector.High - sector.Low))
            ? new(term.Text, pieces, [.. sectors])
            : null;
    }

    /// <summary>The sectors of all terms; default if one has none.</summary>
    public static ImmutableArray<TermEnclosure> EncloseAll(Subsystem subsystem, IReadOnlyList<double> reaches) =>
        subsystem.Terms.Select(term => Enclose(term, reaches))
            .TakeWhile(found => found is not null)
            .OfType<TermEnclosure>()
            .ToImmutableArray() is var all
        && all.Length == subsystem.Terms.Length ? all : default;

    /// <summary>Contains I(y)/(y²/2) for the integral I of a term of one form, within its reach.</summary>
    public static Sector? MeanWithin(NonlinearTerm term, double reach, int pieces) => IfFinite(Padded(
        new[] { -reach, reach }.SelectMany(end => Sectors.Means(term, FloatInterval.Of(end), pieces))
            .Aggregate((all, next) => all.Hull(next))));

    /// <summary>Contains the same at one value of the form.</summary>
    public static Sector? MeanUpTo(NonlinearTerm term, double end) =>
        IfFinite(Padded(Sectors.Means(term, FloatInterval.Of(end), Sectors.MaxPieces)[^1]));

    private static Sector? IfFinite(Sector sector) => double.IsFinite(sector.High - sector.Low) ? sector : null;

    private static Sector Padded(FloatInterval sector)
    {
        var padding = (Padding * Math.Max(-sector.Low, sector.High)) + LeastPadding;
        return new Sector(sector.Low - padding, sector.High + padding);
    }
}
