using System.Runtime.InteropServices;
using ActorControl.Algebra;
using ActorControl.Certificates;

namespace ActorControl.Control;

/// <summary>
/// The coordinates in which SOS programs are posed: variable k stands for <c>states[k] / scales[k]</c>. They make a
/// program independent of the model's units and numbering, so that it is well scaled and shares its layout with its
/// like.
/// </summary>
internal sealed class Coordinates(ImmutableArray<int> states, ImmutableArray<double> scales)
{
    /// <summary>The scaled variables 0, 1, 2 and so on.</summary>
    public ImmutableArray<int> Variables { get; } = [.. Enumerable.Range(0, states.Length)];

    /// <summary>
    /// Roughly how far a state can go on its own axis within V ≤ level; NaN if no term of V confines it.
    /// </summary>
    public static double Extent(Polynomial<double> function, int state, double level) => function.Terms
        .Where(term => term.Coefficient > 0 && term.Monomial.Degree > 0 && term.Monomial.IsIn([state]))
        .Select(term => Math.Pow(level / term.Coefficient, 1.0 / term.Monomial.Degree))
        .DefaultIfEmpty(double.NaN)
        .Min();

    /// <summary>Coordinates in which the set V ≤ level is about the unit ball.</summary>
    public static Coordinates Within(Polynomial<double> function, ImmutableArray<int> states, double level) =>
        new(states, [.. states.Select(state => Extent(function, state, level))]);

    public int VariableOf(int state) => states.IndexOf(state);

    public double ScaleOf(int state) => scales[VariableOf(state)];

    /// <summary>A polynomial in the model's states, times a factor, in the scaled variables.</summary>
    public Polynomial<double> ToScaled(Polynomial<double> polynomial, double factor = 1) =>
        Convert(polynomial, monomial => monomial.Rename(VariableOf), (_, scaled) => factor * Size(scaled));

    /// <summary>A monomial in the model's states, in the scaled variables.</summary>
    public Term<double> ToScaled(Monomial monomial)
    {
        var scaled = monomial.Rename(VariableOf);
        return new(scaled, Size(scaled));
    }

    /// <summary>The rate of one state, as the rate of its scaled variable.</summary>
    public Polynomial<double> RateToScaled(Polynomial<double> rate, int state) => ToScaled(rate, 1 / ScaleOf(state));

    /// <summary>A polynomial in the scaled variables, times a factor, in the model's states.</summary>
    public Polynomial<double> ToModel(Polynomial<double> polynomial, double factor = 1) =>
        Convert(polynomial, ToModel, (scaled, _) => factor / Size(scaled));

    /// <summary>
    /// From a proof of p ≥ 0 on g_k ≥ 0 in the scaled variables, the proof of factor·p ≥ 0 on domainFactors[k]·g_k ≥ 0
    /// in the model's states. All factors are positive. The rounding that this adds is far inside a proof's tolerance.
    /// </summary>
    public NonNegativityProof ToModel(
        NonNegativityProof proof, double factor, params IReadOnlyList<double> domainFactors) => new(
            ToModel(proof.Squares, factor),
            [.. proof.Multipliers.Select((sums, k) => ToModel(sums, factor / domainFactors[k]))]);

    /// <summary>The coordinates with every sign changed, in which a proof about p(x) becomes one about p(−x).</summary>
    public Coordinates Mirrored() => new(states, [.. scales.Select(scale => -scale)]);

    private static Polynomial<double> Convert(
        Polynomial<double> polynomial, Func<Monomial, Monomial> rename, Func<Monomial, Monomial, double> factorOf)
    {
        var converted = new PolynomialBuilder<double>(polynomial.Terms.Length);
        foreach (var (monomial, coefficient) in polynomial.Terms)
        {
            var renamed = rename(monomial);
            converted.Add(renamed, coefficient * factorOf(monomial, renamed));
        }

        return converted.ToPolynomial();
    }

    private Monomial ToModel(Monomial scaled) => scaled.Rename(variable => states[variable]);

    private ImmutableArray<SquareSum> ToModel(ImmutableArray<SquareSum> sums, double factor) =>
        ImmutableArray.CreateRange(sums, sum => ToModel(sum, factor));

    private SquareSum ToModel(SquareSum sum, double factor)
    {
        var columns = ImmutableArray.CreateRange(sum.Basis, monomial => Math.Sqrt(factor) / Size(monomial));
        return new SquareSum(ImmutableArray.CreateRange(sum.Basis, ToModel), ImmutableArray.CreateRange(sum.Rows, row =>
        {
            var scaled = new double[row.Length];
            for (var c = 1; c <= row.Length; c++)
            {
                scaled[^c] = row[^c] * columns[^c];
            }

            return ImmutableCollectionsMarshal.AsImmutableArray(scaled);
        }));
    }

    private double Size(Monomial scaled)
    {
        var size = 1.0;
        foreach (var variable in scaled.Factors)
        {
            size *= scales[variable];
        }

        return size;
    }
}
