namespace ActorControl.Optimization.Sdp;

/// <summary>A sum that knows how large its terms were, and so how much of it may be error.</summary>
internal struct TermSum
{
    private double _value;

    public double Size { get; private set; }

    public void Add(double term) => Add(term, Math.Abs(term));

    public void Add(double term, double size) => (_value, Size) = (_value + term, Size + size);

    /// <summary>The sum, or 0 if it is within this share of its terms. NaN after an overflow.</summary>
    public readonly double Beyond(double share) =>
        !double.IsFinite(Size) ? double.NaN : Math.Abs(_value) <= share * Size ? 0 : _value;
}
