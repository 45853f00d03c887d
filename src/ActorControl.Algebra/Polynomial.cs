namespace ActorControl.Algebra;

/// <summary>Variables to build polynomials from, and conversions between the two kinds of coefficient.</summary>
public static class Polynomial
{
    /// <summary>The variable with the given number.</summary>
    public static Polynomial<double> Variable(int variable) => Polynomial<double>.Variable(variable);

    /// <summary>The same polynomial, with each double read as the fraction that it is.</summary>
    public static Polynomial<Rational> ToExact(this Polynomial<double> polynomial) =>
        polynomial.Map(term => Rational.FromDouble(term.Coefficient));

    /// <summary>The polynomial with each coefficient rounded to the nearest double.</summary>
    public static Polynomial<double> ToDouble(this Polynomial<Rational> polynomial) =>
        polynomial.Map(term => term.Coefficient.ToDouble());

    /// <summary>The polynomial with the magnitudes of the coefficients. At |x| it bounds the polynomial at x.</summary>
    internal static Polynomial<Rational> Majorant(this Polynomial<Rational> polynomial) =>
        polynomial.Map(term => term.Coefficient.Abs());

    /// <summary>The largest absolute coefficient; 0 for the zero polynomial.</summary>
    internal static double LargestCoefficient(this Polynomial<double> polynomial) =>
        polynomial.Terms.Aggregate(0.0, (largest, term) => Math.Max(largest, Math.Abs(term.Coefficient)));
}
