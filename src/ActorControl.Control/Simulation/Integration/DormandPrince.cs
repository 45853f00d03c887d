using System.Numerics;
using System.Runtime.CompilerServices;

namespace ActorControl.Control.Simulation;

/// <summary>Dormand and Prince's explicit Runge-Kutta pair of orders 5 and 4 (1980).</summary>
internal sealed class DormandPrince(int size) : IStepper
{
    // The last stage is at the solution, so its rate starts the next step.
    private static readonly double[][] Stages =
    [
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    private static readonly double[] ErrorWeights =
        [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40];

    private readonly double[] _zero = new double[size];
    private readonly double[][] _rates = [[], .. Stages[1..].Select(_ => new double[size]), []];

    public int Order => 5;

    public double Cost => 1;

    public void Try(IVectorField field, double[] state, double[] rate, double step, StepResult result)
    {
        (_rates[0], _rates[^1]) = (rate, result.Rate);
        foreach (var weights in Stages)
        {
            Combine(state, step, weights, result.State);
            field.Evaluate(result.State, _rates[weights.Length]);
        }

        Combine(_zero, step, ErrorWeights, result.Error);
    }

    // Vectors of the processor's own width cannot be precompiled, and are very slow until they are optimised.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(double[] start, double step, double[] weights, double[] sum)
    {
        var i = 0;
        for (; i <= sum.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var slope = Vector<double>.Zero;
            for (var k = 0; k < weights.Length; k++)
            {
                slope += weights[k] * new Vector<double>(_rates[k], i);
            }

            (new Vector<double>(start, i) + (step * slope)).CopyTo(sum, i);
        }

        for (; i < sum.Length; i++)
        {
            var slope = 0.0;
            for (var k = 0; k < weights.Length; k++)
            {
                slope += weights[k] * _rates[k][i];
            }

            sum[i] = start[i] + (step * slope);
        }
    }
}
