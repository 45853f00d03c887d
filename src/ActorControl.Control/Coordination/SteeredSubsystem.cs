namespace ActorControl.Control.Coordination;

/// <summary>
/// One subsystem's steering in a <see cref="GradientNegotiation"/>. Its gradient is divided by that gradient's recent
/// size, so a step does not depend on the units of effort, nor on how much the subsystem matters to the total.
/// </summary>
internal sealed class SteeredSubsystem(Pace pace, int freedoms)
{
    // The share of a move that stays when it is taken back.
    private const double KeptShare = 0.25;

    private readonly double[] _position = new double[freedoms];
    private readonly double[] _velocity = new double[freedoms];
    private readonly double[] _gradient = new double[freedoms];
    private readonly double[] _before = new double[freedoms];
    private double _scale;

    /// <summary>The recent size of the efforts' gradient, failures left out.</summary>
    public double EffortScale { get; private set; }

    private double GradientLength => Math.Sqrt(_gradient.Sum(g => g * g));

    public void Add(ImmutableArray<double> gradient, double weight)
    {
        for (var k = 0; k < gradient.Length; k++)
        {
            _gradient[k] += double.IsFinite(gradient[k]) ? weight * gradient[k] : 0;
        }
    }

    /// <summary>Notes that all that was added so far in this round came from efforts.</summary>
    public void MeasureEfforts() => EffortScale = Math.Max(pace.ScaleMemory * EffortScale, GradientLength);

    /// <summary>Goes halfway back to no steering.</summary>
    public void Retreat()
    {
        for (var k = 0; k < freedoms; k++)
        {
            (_position[k], _velocity[k]) = (_position[k] / 2, 0);
        }
    }

    /// <summary>Goes most of the way back to where it last stood, and forgets the gradients added since.</summary>
    public Steering TakeBack()
    {
        for (var k = 0; k < freedoms; k++)
        {
            (_position[k], _velocity[k]) = (_before[k] + (KeptShare * (_position[k] - _before[k])), 0);
        }

        Array.Clear(_gradient);
        return new Steering([.. _position]);
    }

    /// <summary>Takes a step against the gradients added since the last one.</summary>
    /// <param name="step">The share of the first step.</param>
    /// <param name="withMomentum">Whether earlier gradients still count.</param>
    /// <param name="leastGain">The gain that is worth the solves that a move causes.</param>
    public Steering Move(double step, bool withMomentum, double leastGain)
    {
        var momentum = withMomentum ? pace.Momentum : 0;
        _gradient[0] = _position[0] > 0 ? _gradient[0] : Math.Min(0, _gradient[0]);
        _scale = Math.Max(withMomentum ? pace.ScaleMemory * _scale : 0, GradientLength);
        _position.CopyTo(_before, 0);
        var stake = 0.0;
        for (var k = 0; k < freedoms && _scale > 0; k++)
        {
            _velocity[k] = (momentum * _velocity[k]) - ((1 - momentum) * _gradient[k] / _scale);
            stake += Math.Abs(step * Stride(k) * _velocity[k] * _gradient[k]);
        }

        for (var k = 0; k < freedoms && _scale > 0 && stake >= leastGain; k++)
        {
            _position[k] += step * Stride(k) * _velocity[k];
        }

        _position[0] = Math.Max(0, _position[0]);
        Array.Clear(_gradient);
        return new Steering([.. _position]);
    }

    private double Stride(int coordinate) => coordinate == 0 ? 1 : pace.ShapeStep;
}
