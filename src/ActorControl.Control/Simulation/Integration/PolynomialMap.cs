using ActorControl.Algebra;

namespace ActorControl.Control.Simulation;

/// <summary>A list of polynomials packed into flat arrays, to be evaluated many times without allocation.</summary>
internal sealed class PolynomialMap : IVectorField
{
    private readonly int[] _firstTerm;
    private readonly double[] _coefficients;
    private readonly int[] _firstFactor;
    private readonly int[] _factors;

    public PolynomialMap(IEnumerable<Polynomial<double>> rows)
    {
        List<int> firstTerm = [0], firstFactor = [0], factors = [];
        List<double> coefficients = [];
        foreach (var row in rows)
        {
            foreach (var (monomial, coefficient) in row.Terms)
            {
                coefficients.Add(coefficient);
                factors.AddRange(monomial.Factors);
                firstFactor.Add(factors.Count);
            }

            firstTerm.Add(coefficients.Count);
        }

        (_firstTerm, _coefficients) = ([.. firstTerm], [.. coefficients]);
        (_firstFactor, _factors) = ([.. firstFactor], [.. factors]);
    }

    public int Count => _firstTerm.Length - 1;

    /// <summary>About how many operations one evaluation of every row takes.</summary>
    public int Size => Count + _factors.Length;

    /// <summary>Writes the value of every row.</summary>
    public void Evaluate(ReadOnlySpan<double> point, Span<double> values)
    {
        var (firstTerm, coefficients, firstFactor, factors) = (_firstTerm, _coefficients, _firstFactor, _factors);
        for (int row = 0, term = 0, factor = 0; row < values.Length; row++)
        {
            var sum = 0.0;
            for (var lastTerm = firstTerm[row + 1]; term < lastTerm; term++)
            {
                var product = coefficients[term];
                for (var lastFactor = firstFactor[term + 1]; factor < lastFactor; factor++)
                {
                    product *= point[factors[factor]];
                }

                sum += product;
            }

            values[row] = sum;
        }
    }

    /// <summary>Writes one row's partial derivatives by the given variables, which are in ascending order.</summary>
    public void Differentiate(int row, ReadOnlySpan<double> point, ReadOnlySpan<int> variables, Span<double> gradient)
    {
        gradient.Clear();
        for (var term = _firstTerm[row]; term < _firstTerm[row + 1]; term++)
        {
            var factors = _factors.AsSpan(_firstFactor[term].._firstFactor[term + 1]);
            for (var omitted = 0; omitted < factors.Length; omitted++)
            {
                if (variables.BinarySearch(factors[omitted]) is >= 0 and var column)
                {
                    var product = _coefficients[term];
                    for (var k = 0; k < factors.Length; k++)
                    {
                        product *= k == omitted ? 1 : point[factors[k]];
                    }

                    gradient[column] += product;
                }
            }
        }
    }
}
