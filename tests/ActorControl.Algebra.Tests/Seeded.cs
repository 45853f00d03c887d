using CsCheck;

namespace ActorControl.Algebra.Tests;

/// <summary>Generators, and a way to sample them that gives the same cases in every run.</summary>
internal static class Seeded
{
    public static readonly Gen<double> Doubles = Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(double.IsFinite);

    public static readonly Gen<Rational> Fractions =
        Gen.Select(Gen.Long, Gen.Int[1, 1_000_000], (n, d) => Rational.Of(n, d));

    public static readonly Gen<Monomial> Monomials = Gen.Int[0, 3].Array[0, 4].Select(factors => Monomial.Of(factors));

    public static readonly Gen<Polynomial<Rational>> Polynomials =
        Gen.Select(
            Monomials,
            Gen.Int[-4, 4],
            Gen.Int[1, 3],
            (monomial, n, d) => new Term<Rational>(monomial, Rational.Of(n, d)))
            .Array[0, 5].Select(Polynomial<Rational>.Sum);

    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count = 500)
    {
        var random = new PCG(1, 2024);
        return Enumerable.Range(0, count).Select(index => generator.Generate(random, null, out _));
    }
}
