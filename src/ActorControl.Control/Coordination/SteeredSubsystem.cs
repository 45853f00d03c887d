namespace ActorControl.Control.Coordination;

/// <summary>
/// One subsystem's steering in a <see cref="GradientNegotiation"/>. Its gradient is divided by that gradient's recent
/// size, so a step does not depend on the units of effort, nor on how much the subsystem matters to the total.
/// </summary>
internal sealed class SteeredSubsystem(int freedoms)
{
    // Levels must travel across orders of magnitude; shapes have narrow optima.
    private const double LevelStep = 1;
    private const double ShapeStep = 0.15;
    private const double Momentum = 0.75;
    private const double ScaleMemory = 0.9;

    private readonly double[] _position = new double[freedoms];
    private readonly double[] _velocity = new double[freedoms];
    private readonly double[] _gradient = new double[freedoms];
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
    public void MeasureEfforts() => EffortScale = Math.Max(ScaleMemory * EffortScale, GradientLength);

    /// <summary>Goes halfway back to no steering.</summary>
    public void Retreat()
    {
        for (var k = 0; k < freedoms; k++)
        {
            (_position[k], _velocity[k]) = (_position[k] / 2, 0);
        }
    }

    /// <summary>Takes a step against the gradients added since the last one.</summary>
    public Steering Move(double step, bool withMomentum)
    {
        var momentum = withMomentum ? Momentum : 0;
        _gradient[0] = _position[0] > 0 ? _gradient[0] : Math.Min(0, _gradient[0]);
        _scale = Math.Max(withMomentum ? ScaleMemory * _scale : 0, GradientLength);
        for (var k = 0; k < freedoms && _scale > 0; k++)
        {
            _velocity[k] = (momentum * _velocity[k]) - ((1 - momentum) * _gradient[k] / _scale);
            _position[k] += step * (k == 0 ? LevelStep : ShapeStep) * _velocity[k];
        }

        _position[0] = Math.Max(0, _position[0]);
        Array.Clear(_gradient);
        return new Steering([.. _position]);
    }
}
