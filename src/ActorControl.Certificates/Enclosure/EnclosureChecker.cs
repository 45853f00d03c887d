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
        if (!proof.Reaches.Select(reach => reach.Form).SequenceEqual(subsystem.Forms.Select(form => form.Text))
            || !proof.Terms.Select(term => term.Term).SequenceEqual(subsystem.Terms.Select(term => term.Text)))
        {
            var proved = proof.Terms.Select(term => term.Term);
            var missing = subsystem.Terms.Select(term => term.Text).Except(proved).FirstOrDefault();
            yield return "its proof was made for other equations"
                + (missing is null ? "" : $", without the term {missing}");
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

        foreach (var (term, claim) in subsystem.Terms.Zip(proof.Terms))
        {
            var sectors = claim.Pieces is >= 1 and <= Sectors.MaxPieces
                ? Sectors.Of<Interval>(term, reaches, claim.Pieces)
                : [Interval.Undefined];
            if (sectors.Any(sector => !sector.IsDefined))
            {
                yield return $"{term.Text} was not shown to be defined, with a bounded slope, on all of the proved set";
            }

            if (sectors.Length != claim.Sectors.Length || !sectors.Zip(claim.Sectors, IsWithin).All(holds => holds))
            {
                yield return $"{term.Text} was not shown to stay within the bounds that the proof uses";
            }
        }
    }

    private static bool IsWithin(Interval computed, Sector claimed) =>
        Rational.FromDouble(claimed.Low) <= computed.Low && computed.High <= Rational.FromDouble(claimed.High);
}
