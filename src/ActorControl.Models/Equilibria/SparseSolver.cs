using System.Runtime.InteropServices;

namespace ActorControl.Models.Equilibria;

/// <summary>
/// Solves a square sparse system A·x = b, singular or not. Gaussian elimination takes the shortest row first, which
/// finishes chains, rings, trees and small systems. What would fill in is left to <see cref="LeastSquares"/>.
/// An unknown that no equation fixes is 0, and an equation that others contradict is ignored.
/// </summary>
internal sealed class SparseSolver
{
    // Each pass about halves an entry's exponent, and a double's exponent has 11 bits.
    private const int MostScalingPasses = 12;

    private const double PivotThreshold = 0.1;
    private const double Cancellation = 1e-14;
    private const double IterativeAccuracy = 1e-10;

    // So many equations are eliminated whatever they fill in. Among more, one pivot may add only a few entries.
    private const int DenseSize = 200, AllowedFill = 8;

    private readonly Dictionary<int, double>[] _rows;
    private readonly double[] _right;
    private readonly List<int>[] _rowsOfColumn;
    private readonly bool[] _isDone;
    private readonly Stack<(int Row, int Column)> _pivots = new();
    private readonly PriorityQueue<int, (int Length, int Row)> _shortest = new();

    private SparseSolver(Dictionary<int, double>[] rows, double[] right)
    {
        (_rows, _right, _isDone) = (rows, right, new bool[rows.Length]);
        _rowsOfColumn = [.. rows.Select(_ => new List<int>())];
        foreach (var (index, row) in rows.Index())
        {
            _shortest.Enqueue(index, (row.Count, index));
            foreach (var column in row.Keys)
            {
                _rowsOfColumn[column].Add(index);
            }
        }
    }

    /// <summary>The solution. The rows, each a map from column to entry, and the right side are used up.</summary>
    public static double[] Solve(Dictionary<int, double>[] rows, double[] right)
    {
        var columnScales = Equilibrate(rows, right);
        var solver = new SparseSolver(rows, right);
        solver.Eliminate();
        return [.. solver.Substitute().Zip(columnScales, (x, scale) => x * scale)];
    }

    /// <summary>
    /// Scales rows and columns until the largest entry of each is near 1 (Ruiz), which takes out the units.
    /// </summary>
    private static double[] Equilibrate(Dictionary<int, double>[] rows, double[] right)
    {
        static double InverseRoot(double largest) =>
            double.IsNormal(largest) ? Math.ScaleB(1, -Math.ILogB(largest) / 2) : 1;

        var scales = Enumerable.Repeat(1.0, rows.Length).ToArray();
        for (var (pass, changed) = (0, true); pass < MostScalingPasses && changed; pass++)
        {
            var (rowLargest, columnLargest) = (new double[rows.Length], new double[rows.Length]);
            foreach (var (index, row) in rows.Index())
            {
                foreach (var (column, entry) in row)
                {
                    rowLargest[index] = Math.Max(rowLargest[index], Math.Abs(entry));
                    columnLargest[column] = Math.Max(columnLargest[column], Math.Abs(entry));
                }
            }

            var byRow = Array.ConvertAll(rowLargest, InverseRoot);
            var byColumn = Array.ConvertAll(columnLargest, InverseRoot);
            changed = byRow.Concat(byColumn).Any(factor => factor != 1);
            foreach (var (index, row) in rows.Index())
            {
                (right[index], scales[index]) = (right[index] * byRow[index], scales[index] * byColumn[index]);
                foreach (var column in row.Keys)
                {
                    CollectionsMarshal.GetValueRefOrNullRef(row, column) *= byRow[index] * byColumn[column];
                }
            }
        }

        return scales;
    }

    private static double Difference(double a, double b) => Math.Abs(a - b) <= Cancellation * Math.Abs(a) ? 0 : a - b;

    private void Eliminate()
    {
        var left = _rows.Length;
        while (_shortest.TryDequeue(out var index, out var queued))
        {
            var row = _rows[index];
            if (_isDone[index] || queued.Length != row.Count)
            {
                continue;
            }

            (_isDone[index], left) = (true, left - 1);
            if (ChoosePivot(row, index) is not { } column)
            {
                continue;
            }

            bool IsTarget(int other) => !_isDone[other] && _rows[other].ContainsKey(column);
            var targets = _rowsOfColumn[column].Where(IsTarget).Distinct().ToList();
            if (left > DenseSize && (targets.Count - 1L) * (row.Count - 2) > AllowedFill)
            {
                _isDone[index] = false;
                return;
            }

            _pivots.Push((index, column));
            targets.ForEach(target => Subtract(target, index, column));
        }
    }

    /// <summary>
    /// Among the row's large entries, the one whose column is the emptiest, or else the equation's own state.
    /// </summary>
    private int? ChoosePivot(Dictionary<int, double> row, int own)
    {
        var least = PivotThreshold * row.Values.Select(Math.Abs).DefaultIfEmpty().Max();
        return row.Where(entry => entry.Value != 0 && Math.Abs(entry.Value) >= least)
            .Select(entry => (int?)entry.Key)
            .MinBy(column => (_rowsOfColumn[column!.Value].Count, column != own, column));
    }

    private void Subtract(int target, int pivotRow, int pivotColumn)
    {
        var row = _rows[target];
        row.Remove(pivotColumn, out var leading);
        var factor = leading / _rows[pivotRow][pivotColumn];
        _right[target] -= factor * _right[pivotRow];
        foreach (var (column, entry) in _rows[pivotRow])
        {
            if (column != pivotColumn)
            {
                ref var value = ref CollectionsMarshal.GetValueRefOrAddDefault(row, column, out var existed);
                value = Difference(value, factor * entry);
                if (!existed)
                {
                    _rowsOfColumn[column].Add(target);
                }
            }
        }

        _shortest.Enqueue(target, (row.Count, target));
    }

    private double[] Substitute()
    {
        var left = Enumerable.Range(0, _rows.Length).Where(index => !_isDone[index]).ToList();
        var rows = left.Select(index => _rows[index].ToArray());
        var x = LeastSquares.Solve([.. rows], [.. left.Select(index => _right[index])], _rows.Length);
        foreach (var (index, column) in _pivots)
        {
            x[column] = (_right[index] - _rows[index].Sum(entry => entry.Value * x[entry.Key])) / _rows[index][column];
        }

        // An iterative solution is accurate only relative to its largest entry, and would stir unknowns that are
        // exactly 0.
        var noise = left.Count == 0 ? 0 : IterativeAccuracy * x.Max(Math.Abs);
        return Array.ConvertAll(x, value => Math.Abs(value) < noise ? 0 : value);
    }
}
