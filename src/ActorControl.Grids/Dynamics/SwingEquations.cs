using System.Numerics;
using ActorControl.Control.Simulation;

namespace ActorControl.Grids.Dynamics;

/// <summary>
/// M·δ'' + D·δ' = Pm − Pe, with Pe_i = Σ_j G_ij·cos(δ_i − δ_j) + B_ij·sin(δ_i − δ_j). The state is every machine's
/// angle, and then every speed. Any number of threads may share it.
/// </summary>
internal sealed class SwingEquations : IVectorField
{
    /// <summary>Moves a critical time by far less than the 0.1 ms to which it is found.</summary>
    private const double Tolerance = 1e-6;

    private readonly Grid _grid;
    private readonly int _count, _stride;
    private readonly double[] _conductances, _susceptances;

    /// <param name="grid">The machines.</param>
    /// <param name="coupling">G_ij + j·B_ij, which is E_i·E_j times the reduced network's Y_ij.</param>
    public SwingEquations(Grid grid, Func<int, int, Complex> coupling)
    {
        // Rows are padded with zeros to whole vectors.
        (_grid, _count) = (grid, grid.Machines.Length);
        _stride = (_count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        (_conductances, _susceptances) = (new double[_count * _stride], new double[_count * _stride]);
        for (var i = 0; i < _count; i++)
        {
            for (var j = 0; j < _count; j++)
            {
                var value = coupling(i, j);
                (_conductances[(i * _stride) + j], _susceptances[(i * _stride) + j]) = (value.Real, value.Imaginary);
            }
        }
    }

    public int Size => 8 * _count * _count;

    public Complex this[int i, int j] => new(_conductances[(i * _stride) + j], _susceptances[(i * _stride) + j]);

    public Integrator NewIntegrator() => new([.. Enumerable.Repeat(1.0, 2 * _count)], groups: [])
    {
        Tolerance = Tolerance,
        OnlyStepper = new DormandPrince(2 * _count),
    };

    public void Evaluate(ReadOnlySpan<double> point, Span<double> values)
    {
        Span<double> sines = stackalloc double[_stride], cosines = stackalloc double[_stride];
        for (var i = 0; i < _count; i++)
        {
            (sines[i], cosines[i]) = Math.SinCos(point[i]);
        }

        for (var i = 0; i < _count; i++)
        {
            var (real, imaginary) = (Vector<double>.Zero, Vector<double>.Zero);
            for (var j = 0; j < _stride; j += Vector<double>.Count)
            {
                Vector<double> g = new(_conductances, (i * _stride) + j), b = new(_susceptances, (i * _stride) + j);
                Vector<double> sine = new(sines[j..]), cosine = new(cosines[j..]);
                real += (g * cosine) - (b * sine);
                imaginary += (g * sine) + (b * cosine);
            }

            var (machine, speed) = (_grid.Machines[i], point[_count + i]);
            var electrical = (cosines[i] * Vector.Sum(real)) + (sines[i] * Vector.Sum(imaginary));
            values[i] = speed;
            values[_count + i] =
                (machine.Mobility * (machine.Generator.Power.Real - electrical)) - (_grid.Options.Damping * speed);
        }
    }

    public void Differentiate(int row, ReadOnlySpan<double> point, ReadOnlySpan<int> variables, Span<double> gradient)
    {
        var i = row % _count;
        for (var k = 0; k < variables.Length; k++)
        {
            var j = variables[k];
            gradient[k] = j == _count + i ? (row < _count ? 1 : -_grid.Options.Damping)
                : row < _count || j >= _count ? 0
                : _grid.Machines[i].Mobility * (j == i ? -TotalStiffness(i, point) : Stiffness(i, j, point));
        }
    }

    /// <summary>The slope of machine i's power by δ_i − δ_j.</summary>
    private double Stiffness(int i, int j, ReadOnlySpan<double> angles) =>
        (this[i, j] * Complex.FromPolarCoordinates(1, angles[j] - angles[i])).Imaginary;

    private double TotalStiffness(int i, ReadOnlySpan<double> angles)
    {
        var sum = 0.0;
        for (var j = 0; j < _count; j++)
        {
            sum += j == i ? 0 : Stiffness(i, j, angles);
        }

        return sum;
    }
}
