using ActorControl.Algebra;
using ActorControl.Models;
using ActorControl.Models.Expressions;

namespace ActorControl.Certificates;

/// <summary>
/// The terms sin(y + c) and cos(y + c) of one linear form y. Each such φ has φ'' = −φ, so its change from the
/// equilibrium is w(y) = φ'(0)·sin y − φ(0)·(1 − cos y). The check runs this on rational intervals, and the search on
/// floating-point ones.
/// </summary>
internal sealed class Sinusoids<T>
    where T : struct, IInterval<T>
{
    /// <summary>Into how many pieces each side of a range is cut.</summary>
    public const int Pieces = 12;

    /// <summary>The most terms that a form may have.</summary>
    public const int MostTerms = 2;

    private readonly (T Value, T Slope)[] _atRest;

    private Sinusoids(Subsystem network, int form)
    {
        Terms =
            [.. network.Terms.Index().Where(term => term.Item.Arguments[0].Form == form).Select(term => term.Index)];
        _atRest = [.. Terms.Select(term => AtRest((Call)network.Terms[term].Function))];
    }

    /// <summary>Their positions among the network's terms.</summary>
    public ImmutableArray<int> Terms { get; }

    /// <summary>Those of each form; null unless the equations are linear in the states and in such terms.</summary>
    public static Sinusoids<T>[]? Of(Subsystem network) =>
        network.Dynamics.All(rate => rate.Degree <= 1)
        && network.Terms.All(term => IsSinusoid(term.Function) && Integrands.CanIntegrate(network, term))
        && network.Terms.CountBy(term => term.Arguments[0].Form).All(form => form.Value <= MostTerms)
            ? [.. network.Forms.Select((_, form) => new Sinusoids<T>(network, form))]
            : null;

    /// <summary>The ends of the pieces, from the lower face through 0 to the upper one.</summary>
    public static IEnumerable<T> Nodes(double low, double high) => Enumerable.Range(-Pieces, (2 * Pieces) + 1)
        .Select(k => T.Of(k < 0 ? low : high) * T.Of(Math.Abs(k)) / T.Of(Pieces));

    /// <summary>w(y)/y for each term. The argument is 0, or does not contain 0.</summary>
    public T[] Secants(T y)
    {
        var (sine, versine) = y.IsZero ? (T.Of(1), y) : (y.Apply(Function.Sin) / y, Versine(y) / y);
        return [.. _atRest.Select(term => (term.Slope * sine) - (term.Value * versine))];
    }

    /// <summary>The integral of w from 0 to y, for each term.</summary>
    public T[] Integrals(T y)
    {
        var (versine, excess) = (Versine(y), y - y.Apply(Function.Sin));
        return [.. _atRest.Select(term => (term.Slope * versine) - (term.Value * excess))];
    }

    /// <summary>g(y): the sum of the integrals, each times its weight among those of all the network's terms.</summary>
    public T Potential(IReadOnlyList<T> weights, T y) => Terms.IsEmpty ? default : Weighted(weights, Integrals(y));

    /// <summary>
    /// A box at each node, such that the boxes' convex hull contains the secants everywhere between the faces. A secant
    /// is ∫φ'(t·y) dt over t from 0 to 1, so its second derivative is within ±1/3.
    /// </summary>
    public IEnumerable<T[]> SecantBoxes(double low, double high)
    {
        var error = ChordError(low, high) / T.Of(3);
        return Nodes(low, high).Select(y => Secants(y).Select(secant => secant + error).ToArray());
    }

    /// <summary>
    /// Contains g(y)/y² between the faces. Each term's share is ∫(1 − t)·φ'(t·y) dt times its weight, so its second
    /// derivative is within ±1/12 of that weight.
    /// </summary>
    public T Mean(IReadOnlyList<T> weights, double low, double high)
    {
        var atNodes = Nodes(low, high)
            .Select(y => y.IsZero ? Weighted(weights, Secants(y)) / T.Of(2) : Potential(weights, y) / (y * y));
        var errors = Weighted(weights, [.. Terms.Select(_ => ChordError(low, high) / T.Of(12))]);
        return atNodes.Aggregate((all, next) => all.Hull(next)) + errors;
    }

    private static bool IsSinusoid(Expression function) =>
        function is Call { Function: Function.Sin or Function.Cos } call
        && call.Argument is Variable or Sum { Operands: [Constant, Variable] };

    private static (T Value, T Slope) AtRest(Call term)
    {
        var phase = term.Argument.Enclose(_ => default(T));
        var (sine, cosine) = (phase.Apply(Function.Sin), phase.Apply(Function.Cos));
        return term.Function == Function.Sin ? (sine, cosine) : (cosine, -sine);
    }

    private static T Versine(T y) => T.Of(1) - y.Apply(Function.Cos);

    /// <summary>
    /// On a piece of length h, a function whose second derivative is within ±1 is within ±h²/8 of its chord.
    /// </summary>
    private static T ChordError(double low, double high)
    {
        var piece = T.Of(Math.Max(-low, high)) / T.Of(Pieces);
        return T.Of(-1).Hull(T.Of(1)) * piece * piece / T.Of(8);
    }

    private T Weighted(IReadOnlyList<T> weights, T[] values) =>
        Terms.Zip(values).Aggregate(default(T), (sum, term) => sum + (weights[term.First] * term.Second));
}
