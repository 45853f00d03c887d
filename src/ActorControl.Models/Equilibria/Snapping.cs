using ActorControl.Algebra;
using ActorControl.Models.Derivation;
using ActorControl.Models.Expressions;

namespace ActorControl.Models.Equilibria;

/// <summary>Moves the coordinates of a numerical root to the plain numbers that they stand for.</summary>
internal static class Snapping
{
    // Every decimal of so many digits survives the trip through a double.
    private const int MostDigits = 15;

    // A few units in a double's last place: no value is known better than that.
    private const double LastDigits = 1e-15;

    /// <summary>
    /// A coordinate within its error of 0 becomes 0. One within its error of a short decimal becomes that decimal, if
    /// every equation that it appears in is then exactly 0.
    /// </summary>
    public static ImmutableArray<double> Snap(
        ImmutableArray<Polynomial<Rational>> equations, ImmutableArray<double> point, ImmutableArray<double> errors)
    {
        var decimals = point.Zip(errors, Shortest).ToArray();
        var snapped = Array.ConvertAll(decimals, value => value.ToDouble());
        var variables = equations.Select(equation => equation.Variables()).ToArray();
        var users = Relation.Invert(variables, point.Length);
        bool IsMoved(int state) => snapped[state] != point[state] && snapped[state] != 0;

        bool IsBroken(int index) =>
            variables[index].Any(IsMoved) && equations[index].Evaluate(state => decimals[state]).Sign != 0;

        // An equation that is not exactly 0 takes back the moves of its states, and that unsettles their other
        // equations.
        var failed = new Stack<int>(Enumerable.Range(0, equations.Length).Where(IsBroken));
        var seen = failed.ToHashSet();
        while (failed.TryPop(out var index))
        {
            foreach (var state in variables[index].Where(IsMoved))
            {
                snapped[state] = point[state];
                foreach (var user in users[state].Where(seen.Add))
                {
                    failed.Push(user);
                }
            }
        }

        return [.. snapped];
    }

    private static Rational Shortest(double value, double error)
    {
        if (Math.Abs(value) <= error)
        {
            return 0;
        }

        var reach = Math.Max(error, LastDigits * Math.Abs(value));
        var digits = Math.Clamp((int)Math.Log10(Math.Abs(value) / reach), 1, MostDigits);
        return Numerals.AsPrinted(value, $"E{digits - 1}") is var near && Math.Abs(near.ToDouble() - value) <= reach
            ? near
            : Rational.FromDouble(value);
    }
}
