namespace ActorControl.Control.Simulation;

/// <summary>The right-hand side of x' = f(x). Outside its domain, a rate is not finite.</summary>
internal interface IVectorField
{
    /// <summary>About how many operations one evaluation takes.</summary>
    int Size { get; }

    /// <summary>Writes every rate.</summary>
    void Evaluate(ReadOnlySpan<double> point, Span<double> values);

    /// <summary>Writes one rate's partial derivatives by the given variables, which are in ascending order.</summary>
    /// <remarks>At each new point, row 0 must be asked for first.</remarks>
    void Differentiate(int row, ReadOnlySpan<double> point, ReadOnlySpan<int> variables, Span<double> gradient);
}
