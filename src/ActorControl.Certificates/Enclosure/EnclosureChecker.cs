using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>
/// Checks that, on some level sets, every form is within its reach, every state within its limits, and every term
/// defined and within its sectors. The sectors are computed again from the model's own terms, in rational arithmetic.
/// </summary>
internal static class EnclosureChecker
{
    /// <summary>The claims that fail. Only the first is meaningful.</summary>
    /// <param name="subsystem">The equations.</param>
    /// <param name="proof">The claimed reaches and sectors.</param>
    /// <param name="levelSets">The polynomials that are not negative on the level sets.</param>
    public static IEnumerable<string> FalseClaims(
        Subsystem subsystem, EnclosureProof proof, IReadOnlyList<Polynomial<Rational>> levelSets)
    {
        if (!proof.Reaches.Select(reach => reach.Form).SequenceEqual(subsystem.Forms.Select(form => form.Text)))
        {
            yield return OtherEquations(subsystem, proof.Terms);
        }

        foreach (var (form, reach) in subsystem.Forms.Zip(proof.Reaches))
        {
            var bound = Rational.FromDouble(reach.Value);
            if (bound.Sign < 0 || !reach.Proof.Proves((bound * bound) - (form.Value * form.Value), levelSets))
            {
                yield return $"the proof of the range of {form.Text} fails";
            }
        }

        double[] reaches = [.. proof.Reaches.Select(reach => reach.Value)];
        foreach (var (k, limit) in subsystem.StateLimits.Index())
        {
            if (Rational.FromDouble(reaches[subsystem.FormOf(subsystem.States[k])]) > limit.Room)
            {
                yield return $"the range of {subsystem.StateNames[k]} passes its state-limit";
            }
        }

        foreach (var claim in FalseClaimsOfTerms(subsystem, proof.Terms, reaches))
        {
            yield return claim;
        }
    }

    /// <summary>
    /// What fails of: these are the subsystem's terms, and each is defined and in its sectors within the reaches.
    /// </summary>
    public static IEnumerable<string> FalseClaimsOfTerms(
        Subsystem subsystem, ImmutableArray<TermEnclosure> claims, double[] reaches)
    {
        if (!claims.Select(claim => claim.Term).SequenceEqual(subsystem.Terms.Select(term => term.Text)))
        {
            yield return OtherEquations(subsystem, claims);
        }

        foreach (var (term, claim) in subsystem.Terms.Zip(claims))
        {
            var isAffordable = claim.Pieces is >= 1 and <= Sectors.MaxPieces;
            var sectors = isAffordable ? Sectors.Of<Interval>(term, reaches, claim.Pieces) : [Interval.Undefined];
            if (sectors.Any(sector => !sector.IsDefined))
            {
                yield return $"{term.Text} was not shown to be defined, with a bounded slope, on all of the proved set";
            }

            var holds = claim.Sectors.Zip(sectors, (claimed, computed) => claimed.Contains(computed));
            if (sectors.Length != claim.Sectors.Length || holds.Contains(false))
            {
                yield return $"{term.Text} was not shown to stay within the bounds that the proof uses";
            }
        }
    }

    private static string OtherEquations(Subsystem subsystem, ImmutableArray<TermEnclosure> claims)
    {
        var missing = subsystem.Terms.Select(term => term.Text).Except(claims.Select(claim => claim.Term))
            .FirstOrDefault();
        return "its proof was made for other equations" + (missing is null ? "" : $", without the term {missing}");
    }
}
