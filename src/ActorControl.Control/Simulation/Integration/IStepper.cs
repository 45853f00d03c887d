namespace ActorControl.Control.Simulation;

/// <summary>A one-step method for x' = f(x) that estimates its own error.</summary>
internal interface IStepper
{
    /// <summary>The power of the step length to which the error estimate is proportional.</summary>
    int Order { get; }

    /// <summary>The rough cost of one step, in explicit steps.</summary>
    double Cost { get; }

    /// <summary>
    /// Tries one step from a state whose rate is known, and writes the next state, its rate and its error.
    /// </summary>
    void Try(IVectorField field, double[] state, double[] rate, double step, StepResult result);
}

/// <summary>The storage into which a stepper writes.</summary>
internal sealed class StepResult(int size)
{
    public double[] State { get; } = new double[size];

    public double[] Rate { get; } = new double[size];

    public double[] Error { get; } = new double[size];
}
