using ActorControl.Algebra;
using ActorControl.Models.Expressions;
using ActorControl.Models.Text;

namespace ActorControl.Models.Equilibria;

/// <summary>An equilibrium, and each state's time derivative in deviations from it.</summary>
internal sealed record RestPoint(ImmutableArray<double> Point, ImmutableArray<CentredEquation> Equations);

/// <summary>
/// Finds the equilibrium of a plain model near a guess. Whatever the search returns, only the exact test of every
/// equation accepts it.
/// </summary>
internal sealed class EquilibriumFinder(
    ImmutableArray<Polynomial<Rational>> equations,
    IReadOnlyList<string> stateNames,
    ImmutableArray<Place> places,
    SizeLimits limits)
{
    public RestPoint Find(ImmutableArray<Rational> guess)
    {
        var start = ImmutableArray.CreateRange(guess, value => value.ToDouble());
        var isExact = guess.All(value => value.Sign == 0)
            ? equations.All(equation => equation.IsZero || equation.MinDegree > 0)
            : equations.All(equation => equation.Evaluate(state => guess[state]).Sign == 0);
        if (isExact)
        {
            return Centre(start, out var unsettled) ?? throw NoEquilibrium(unsettled, guess);
        }

        var search = new NewtonSearch(equations, start);
        var offender = search.Run();
        if (offender is null)
        {
            foreach (var candidate in Candidates(search))
            {
                if (Centre(candidate, out var unsettled) is { } rest)
                {
                    return rest;
                }

                offender = unsettled;
            }
        }

        throw NoEquilibrium(offender!.Value, guess);
    }

    private IEnumerable<ImmutableArray<double>> Candidates(NewtonSearch search)
    {
        yield return Snapping.Snap(equations, search.Point, search.Errors);
        yield return search.Point;
        yield return Snapping.Snap(equations, search.Point, search.GenerousErrors());
    }

    private RestPoint? Centre(ImmutableArray<double> point, out int unsettled)
    {
        CheckExpansion(point);
        var rates = ImmutableArray.CreateBuilder<CentredEquation>(equations.Length);
        for (unsettled = 0; unsettled < equations.Length; unsettled++)
        {
            var centred = CentredEquation.Of(equations[unsettled], point);
            if (!centred.IsAtRest)
            {
                return null;
            }

            static bool FitsDouble(Term<Rational> term) =>
                term.Coefficient.BitLength < Numerals.SafeBits || double.IsFinite(term.Coefficient.ToDouble());
            rates.Add(centred.Rate.Terms.All(FitsDouble)
                ? centred
                : throw places[unsettled].Error(
                    "about the equilibrium, this equation has a coefficient too large for a double. "
                    + "Change the units."));
        }

        return new RestPoint(point, rates.MoveToImmutable());
    }

    /// <summary>
    /// Shifting x^a·y^b away from zero gives (a + 1)(b + 1) terms, so a short equation can grow past the limits.
    /// </summary>
    private void CheckExpansion(ImmutableArray<double> point)
    {
        var total = 0.0;
        foreach (var (state, equation) in equations.Index())
        {
            foreach (var (monomial, _) in equation.Terms)
            {
                var terms = 1.0;
                for (var rest = monomial.Factors; !rest.IsEmpty; rest = rest[monomial.PowerOf(rest[0])..])
                {
                    terms *= point[rest[0]] == 0 ? 1 : monomial.PowerOf(rest[0]) + 1;
                }

                // Each factor adds a double's worth of digits to the coefficients, which makes high degrees dearer.
                total += terms == 1 ? 1 : terms * Math.Max(1, monomial.Degree * monomial.Degree / 9.0);
            }

            if (total > limits.Terms)
            {
                throw places[state].Error(
                    "shifting the equations up to here to the equilibrium passes the limit on terms. "
                    + $"Write them in deviations from it.{limits.Advice}");
            }
        }
    }

    private InputException NoEquilibrium(int state, ImmutableArray<Rational> guess)
    {
        var name = Printable.Quote(stateNames[state]);
        var value = equations[state].Evaluate(other => guess[other]).ToDouble();
        return places[state].Error(
            $"no equilibrium near the guess: the equation of {name} is {Printable.Number(value)} there, "
            + "and Newton's method could not bring it to 0 along with the others. "
            + "Check the equation, or give a closer guess under 'equilibrium'.");
    }
}
