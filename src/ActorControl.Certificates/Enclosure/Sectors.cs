using ActorControl.Algebra;
using ActorControl.Models;
using ActorControl.Models.Expressions;

namespace ActorControl.Certificates;

/// <summary>
/// Encloses a term φ(y_1, …, y_m) on the box |y_k| ≤ r_k. Its change is split among the forms one at a time:
/// <code>
/// φ(y) − φ(0) = Σ_k s_k·y_k,   s_k = (φ(y_1, …, y_k, 0, …) − φ(y_1, …, y_(k−1), 0, …)) / y_k.
/// </code>
/// Every point of the box is covered by an interval, so nothing can hide between samples. The check runs this on
/// rational intervals; the search runs it on floating-point ones, to know what it may claim.
/// </summary>
internal static class Sectors
{
    /// <summary>The most pieces that a proof may ask for, which bounds the work of a check.</summary>
    public const int MaxPieces = 64;

    /// <summary>Contains each s_k or, for a gain, φ itself. Undefined unless φ is defined on the whole box.</summary>
    /// <param name="term">φ.</param>
    /// <param name="reaches">r, by the subsystem's form.</param>
    /// <param name="pieces">Into how many pieces each half of a reach is cut.</param>
    public static T[] Of<T>(NonlinearTerm term, IReadOnlyList<double> reaches, int pieces)
        where T : struct, IInterval<T>
    {
        var arguments = term.Arguments;
        if (term.Input is not null)
        {
            var boxes = Boxes<T>(arguments, reaches, 2 * pieces);
            return [Hull(boxes.Select(box => term.Function.Enclose(form => box[form])))];
        }

        return
        [
            .. arguments.Select((argument, k) => reaches[argument.Form] == 0 ? default : Hull(
                from box in Boxes<T>(arguments[..k], reaches, pieces)
                from end in new[] { -reaches[argument.Form], reaches[argument.Form] }
                from secant in Secants(term.Function, box, argument.Form, T.Of(end), pieces)
                select secant)),
        ];
    }

    /// <summary>
    /// For a term of one form, the j-th contains I(y)/(y²/2) at the end of piece j, where I is the integral of φ − φ(0)
    /// from 0. That is a mean of secants, weighted by y, so within a piece it lies in the hull of that and the one
    /// before.
    /// </summary>
    public static T[] Means<T>(NonlinearTerm term, T end, int pieces)
        where T : struct, IInterval<T>
    {
        var form = term.Arguments[0].Form;
        var (means, sum) = (Secants(term.Function, new T[form + 1], form, end, pieces), default(T));
        for (var piece = 0; piece < means.Length; piece++)
        {
            sum += T.Of((2 * piece) + 1) * means[piece];
            means[piece] = sum / T.Of((piece + 1) * (piece + 1));
        }

        return means;
    }

    /// <summary>
    /// For each piece from 0 to the end, contains (φ(y) − φ(0))/y, with the other forms anywhere in the box.
    /// </summary>
    private static T[] Secants<T>(Expression function, T[] box, int form, T end, int pieces)
        where T : struct, IInterval<T>
    {
        var (atZero, secants, atStart) = (function.Enclose(other => box[other]), new T[pieces], default(T));
        for (var piece = 0; piece < pieces; piece++)
        {
            var (start, stop) = (Share(end, piece, pieces), Share(end, piece + 1, pieces));
            var y = new Sweep<T>(start, start.Hull(stop), T.Of(1));
            var sweep = function.Follow(other => other == form ? y : Sweep<T>.Fixed(box[other]));
            if (!sweep.Range.IsDefined)
            {
                return [T.Undefined];
            }

            if (piece == 0)
            {
                secants[0] = atStart = sweep.Slope;
                continue;
            }

            // A secant from 0 is a weighted mean of the one to the piece's start and of a slope within the piece.
            atStart = atStart.Meet((sweep.Start - atZero) / start);
            var atStop = ((T.Of(piece) * atStart) + sweep.Slope) / T.Of(piece + 1);
            secants[piece] = atStart.Hull(atStop).Meet((sweep.Range - atZero) / y.Range);
            atStart = atStop;
        }

        return secants;
    }

    /// <summary>At most so many boxes that cover the reaches of the given forms, with every other form at 0.</summary>
    private static IEnumerable<T[]> Boxes<T>(
        ImmutableArray<TermArgument> arguments, IReadOnlyList<double> reaches, int most)
        where T : struct, IInterval<T>
    {
        var repeated = arguments.Count(argument => argument.IsRepeated);
        var cuts = Enumerable.Range(1, most).Last(count => Math.Pow(count, repeated) <= most);
        IEnumerable<T[]> boxes = [new T[reaches.Count]];
        foreach (var (form, isRepeated) in arguments)
        {
            var (reach, parts) = (T.Of(reaches[form]), isRepeated ? cuts : 1);
            T[] Placed(T[] box, int part)
            {
                var placed = (T[])box.Clone();
                var low = Share(reach, (2 * part) - parts, parts);
                var high = Share(reach, (2 * part) + 2 - parts, parts);
                placed[form] = low.Hull(high);
                return placed;
            }

            boxes = [.. boxes.SelectMany(_ => Enumerable.Range(0, parts), Placed)];
        }

        return boxes;
    }

    private static T Share<T>(T whole, int numerator, int denominator)
        where T : struct, IInterval<T> => whole * T.Of(numerator) / T.Of(denominator);

    private static T Hull<T>(IEnumerable<T> intervals)
        where T : struct, IInterval<T> => intervals.Aggregate((all, next) => all.Hull(next));
}
