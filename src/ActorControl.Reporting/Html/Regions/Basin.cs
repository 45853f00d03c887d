using ActorControl.Algebra;
using ActorControl.Control.Simulation;
using ActorControl.Models;

namespace ActorControl.Reporting.Html;

/// <summary>The true region of attraction of an isolated subsystem, as far as simulation can tell.</summary>
internal sealed class Basin
{
    // A picture of the basin needs no more accuracy than a pixel.
    private const double Tolerance = 1e-4;

    // A start that grows by this factor is taken never to return.
    private const double EscapeGrowth = 1e3;

    // Below this share of its size, a state is taken to be at rest.
    private const double RestingShare = 1e-4;

    // Well inside the certified set, so that most of that set is put to the test too.
    private const double Home = 0.02;

    private readonly SublevelSet _certified;
    private readonly double[] _sizes;
    private readonly double[] _scratch;
    private readonly Integrator _integrator;
    private readonly CancellationToken _cancellation;

    public Basin(NetworkModel model, Subsystem subsystem, SublevelSet certified, CancellationToken cancellation)
    {
        int[] states = [.. Enumerable.Range(0, subsystem.States.Length)];
        (_certified, _cancellation) = (certified, cancellation);
        (_sizes, _scratch) = ([.. states.Select(state => certified.Reach(state))], new double[states.Length]);
        int Position(int state) => subsystem.States.BinarySearch(state);
        Field = model.IsPlain
            ? new PolynomialMap(subsystem.IsolatedDynamics().Select(rate => rate.ToDouble().Rename(Position)))
            : new WrittenField(model, subsystem.States, laws: []);
        _integrator = new Integrator(_sizes, [states]) { Tolerance = Tolerance, EscapeGrowth = EscapeGrowth };
    }

    /// <summary>The isolated dynamics, with the states numbered from 0.</summary>
    public IVectorField Field { get; }

    /// <summary>Whether the trajectory from the start is seen to return, within a bounded number of steps.</summary>
    public bool Contains(ReadOnlySpan<double> start)
    {
        _integrator.Start(start, negligible: 0.3);
        _integrator.StepsLeft = Math.Clamp(20_000 / Field.Size, 150, 600);
        Field.Evaluate(start, _scratch);
        for (var span = 1 / Largest(_scratch); _certified.Share(_integrator.State) > Home; span *= 1.5)
        {
            _integrator.State.CopyTo(_scratch);
            var progress = double.IsFinite(span) ? _integrator.Advance(Field, span, _cancellation) : Progress.Stalled;
            if (progress != Progress.Arrived || HasStopped())
            {
                // A slow trajectory that has entered the certified set is known to return.
                return progress == Progress.Stalled && _certified.Contains(_integrator.State);
            }
        }

        return true;
    }

    private bool HasStopped()
    {
        for (var k = 0; k < _scratch.Length; k++)
        {
            _scratch[k] -= _integrator.State[k];
        }

        return Largest(_scratch) < RestingShare && !_certified.Contains(_integrator.State);
    }

    private double Largest(double[] vector)
    {
        var largest = 0.0;
        for (var k = 0; k < vector.Length; k++)
        {
            largest = Math.Max(largest, Math.Abs(vector[k]) / _sizes[k]);
        }

        return largest;
    }
}
