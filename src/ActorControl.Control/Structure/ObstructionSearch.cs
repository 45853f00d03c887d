using System.Numerics;
using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Lyapunov;
using ActorControl.Models;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ActorControl.Control.Structure;

/// <summary>Looks in a network's equations for the cause of a failure. It explains, and proves nothing.</summary>
internal sealed class ObstructionSearch
{
    // Sizes up to which a dense eigenvalue problem, and one decomposition for each eigenvalue, take under a second.
    private const int MaxLoop = 200, MaxDense = 40;

    // A singular value or a growth below this share of the Jacobian is rounding, and so is such a part of a mode.
    private const double Negligible = 1e-10, NegligiblePart = 1e-6;

    // Exact elimination gives up after handling numbers of so many bits in all.
    private const long MaxBits = 20_000_000;

    private readonly NetworkModel _model;

    /// <summary>By state, its rate with tangents for terms. Inputs are the variables after the states.</summary>
    private readonly Polynomial<Rational>[] _rates;
    private readonly Polynomial<double>[] _linear;
    private readonly double[] _sizes;
    private readonly bool[] _isExact;
    private readonly int _variables;

    private ObstructionSearch(NetworkModel model)
    {
        var count = _variables = model.StateNames.Length;
        (_model, _rates) = (model, new Polynomial<Rational>[count]);
        (_sizes, _isExact) = (new double[count], new bool[count]);
        foreach (var subsystem in model.Subsystems)
        {
            var tangents = subsystem.WithTangents();
            var inputs = Enumerable.Range(_variables, tangents.Inputs.Length).Select(Polynomial<Rational>.Variable);
            var pushes = tangents.Inputs.Zip(inputs, (each, input) => (Gains: tangents.GainsOf(each), input)).ToList();
            _variables += pushes.Count;
            foreach (var (k, state) in subsystem.States.Index())
            {
                _rates[state] = pushes.Aggregate(tangents.Dynamics[k], (sum, by) => sum + (by.Gains[k] * by.input));
                (_sizes[state], _isExact[state]) = (subsystem.TypicalSizes[k], subsystem.Terms.IsEmpty);
            }
        }

        _linear = Array.ConvertAll(_rates, rate => rate.Where(monomial => monomial.Degree == 1).ToDouble());
    }

    private int Count => _rates.Length;

    /// <summary>An unstable mode that no input moves, or else a conserved sum, or else such a marginal mode.</summary>
    public static Obstruction? Find(NetworkModel model)
    {
        var search = new ObstructionSearch(model);
        var mode = search.LoopsWithNoPath().MaxBy(loop => loop.Growth) ?? search.Cancelled().MaxBy(each => each.Growth);
        return mode is { Growth: > 0 } ? mode : (Obstruction?)search.Conserved() ?? mode;
    }

    /// <summary>The loops of states that do not decay, and to which no linear terms lead from an input.</summary>
    private IEnumerable<Obstruction.Unreached> LoopsWithNoPath()
    {
        var driven = _linear.Index().SelectMany(row => row.Item.Variables(), (row, source) => (source, row.Index))
            .ToLookup(link => link.source, link => link.Index);
        var isReached = new bool[_variables];
        for (var input = Count; input < _variables; input++)
        {
            Components.Visit(input, source => driven[source], isReached);
        }

        return
            from loop in Components.Of([.. Enumerable.Range(0, Count).Select(state => driven[state].ToArray())])
            where !isReached[loop[0]] && loop.Length <= MaxLoop
            let linear = new Linearization(FieldOf(loop), loop, ScalesOf(loop))
            where !linear.IsStable && !double.IsNaN(linear.Growth)
            select Mode(loop, linear.IsUnstable ? linear.Growth : 0);
    }

    /// <summary>
    /// The modes in which the inputs' effects cancel: by Hautus's test, those at which [A − λ·I, B] loses rank.
    /// </summary>
    private List<Obstruction.Unreached> Cancelled()
    {
        if (Count > MaxDense || _variables == Count)
        {
            return [];
        }

        ImmutableArray<int> states = [.. Enumerable.Range(0, Count)];
        var scales = ScalesOf(states);
        var both = Matrix<double>.Build.Dense(
            Count, _variables, (i, j) => _linear[i][Monomial.Of(j)] * (j < Count ? scales[j] : 1) / scales[i]);
        var speed = both.SubMatrix(0, Count, 0, Count).InfinityNorm() is > 0 and var norm ? norm : 1;
        both.SetSubMatrix(0, 0, both.SubMatrix(0, Count, 0, Count) / speed);
        for (var input = Count; input < _variables; input++)
        {
            both.SetColumn(input, both.Column(input).Normalize(2));
        }

        try
        {
            return !both.Enumerate().All(double.IsFinite) ? [] :
            [
                .. from value in both.SubMatrix(0, Count, 0, Count).Evd().EigenValues
                   where value.Real > -Negligible
                   let svd = (both.ToComplex() - Matrix<Complex>.Build.DenseDiagonal(Count, _variables, value)).Svd()
                   where svd.S[Count - 1].Magnitude < Negligible
                   select Mode(
                       states.RemoveAll(state => svd.U[state, Count - 1].Magnitude < NegligiblePart),
                       value.Real > NegligiblePart ? value.Real * speed : 0),
            ];
        }
        catch (NonConvergenceException)
        {
            return [];
        }
    }

    /// <summary>A sum of states whose rates cancel term by term, by Gaussian elimination on the rates.</summary>
    private Obstruction.Conserved? Conserved()
    {
        var pivots = new Dictionary<Monomial, (Polynomial<Rational> Rate, Polynomial<Rational> Sum)>();
        var bits = 0L;
        for (var state = 0; state < Count && bits < MaxBits; state++)
        {
            var (rate, sum) = (_rates[state], Polynomial<Rational>.Variable(state));
            while (rate.Terms is [.., var last] && !pivots.TryAdd(last.Monomial, (rate, sum)) && bits < MaxBits)
            {
                var pivot = pivots[last.Monomial];
                var factor = last.Coefficient / pivot.Rate.Terms[^1].Coefficient;
                (rate, sum) = (rate - (factor * pivot.Rate), sum - (factor * pivot.Sum));
                var length = sizeof(long) + factor.Numerator.GetBitLength() + factor.Denominator.GetBitLength();
                bits += length * (rate.Terms.Length + sum.Terms.Length);
            }

            if (rate.IsZero)
            {
                var unit = sum.Terms[0].Coefficient.Sign * sum.Terms.Min(term => term.Coefficient.Abs());
                var weights = sum.Terms.Select(term => (term.Coefficient / unit).ToDouble());
                return new(Names(sum.Variables()), new([.. weights]), sum.Variables().All(each => _isExact[each]));
            }
        }

        return null;
    }

    private Polynomial<double>[] FieldOf(ImmutableArray<int> states) =>
        [.. states.Select(state => _linear[state].Where(monomial => monomial.IsIn(states.AsSpan())))];

    private ImmutableArray<double> ScalesOf(ImmutableArray<int> states) =>
        NaturalScales.Of(FieldOf(states), states, [.. states.Select(state => _sizes[state])]);

    private Obstruction.Unreached Mode(ImmutableArray<int> states, double growth) =>
        new(Names(states), growth, HasInputs: _variables > Count);

    private ValueList<string> Names(ImmutableArray<int> states) => new([.. states.Select(_model.NameOf)]);
}
