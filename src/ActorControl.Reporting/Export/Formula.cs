namespace ActorControl.Reporting.Export;

/// <summary>The outermost operation of a formula, which decides where it needs parentheses.</summary>
internal enum Binding
{
    Sum,
    Product,
    Atom,
}

/// <summary>An expression in the target language. Its sign is kept apart, so that a sum can subtract it.</summary>
/// <param name="Unsigned">The text without the sign.</param>
/// <param name="Binding">The outermost operation of that text.</param>
/// <param name="Height">The height of the tree that a compiler makes of it.</param>
/// <param name="IsNegated">Whether a minus sign belongs before it.</param>
internal readonly record struct Formula(
    string Unsigned, Binding Binding = Binding.Atom, int Height = 0, bool IsNegated = false)
{
    public static Formula Of(double value) => new(Dialect.Number(Math.Abs(value)), IsNegated: value < 0);

    /// <summary>The text without the sign, in parentheses if it binds less tightly than is needed.</summary>
    public string Operand(Binding needed) => Binding < needed ? $"({Unsigned})" : Unsigned;

    public override string ToString() => IsNegated ? $"-{Operand(Binding.Product)}" : Unsigned;
}
