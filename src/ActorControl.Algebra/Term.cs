namespace ActorControl.Algebra;

/// <summary>One term of a polynomial.</summary>
/// <param name="Monomial">The product of variables.</param>
/// <param name="Coefficient">The number in front of it.</param>
public readonly record struct Term<T>(Monomial Monomial, T Coefficient);
