using System.Globalization;
using ActorControl.Algebra;

namespace ActorControl.Tests;

/// <summary>An expression as a model has it, with its value by means that share nothing with the reader.</summary>
/// <param name="Text">The expression.</param>
/// <param name="At">Its value from each state's, to the precision of <see cref="Precise"/>.</param>
/// <param name="Near">The same in floating point.</param>
internal sealed record RandomFormula(
    string Text, Func<Func<string, Rational>, Rational> At, Func<Func<string, double>, double> Near)
{
    private static readonly (string Name, Func<double, double> Near)[] Everywhere =
    [
        ("sin", Math.Sin), ("cos", Math.Cos), ("atan", Math.Atan),
        ("sinh", Math.Sinh), ("cosh", Math.Cosh), ("tanh", Math.Tanh),
        ("exp", Math.Exp), ("abs", Math.Abs),
    ];

    /// <summary>A formula with any of the functions, which is defined for all values of the states.</summary>
    public static RandomFormula Of(Random random, string[] states, int depth)
    {
        RandomFormula Part() => Of(random, states, depth - 1);
        RandomFormula Positive() => Constant(random.Next(2, 20)) + Part().Squared();
        return (depth == 0 ? -1 : random.Next(12)) switch
        {
            -1 => Enumerable.Range(0, random.Next(1, 3)).Aggregate(
                Constant(random.Next(-5, 6)),
                (sum, _) => sum + (Constant(random.Next(-15, 16)) * State(states[random.Next(states.Length)]))),
            0 => Part() + Part(),
            1 => Part() * Part(),
            2 => Join("({0})/({1})", Part(), Positive(), (a, b) => a / b, (a, b) => a / b),
            3 => Join("min({0}, {1})", Part(), Part(), Rational.Min, Math.Min),
            4 => Join("max({0}, {1})", Part(), Part(), Rational.Max, Math.Max),
            5 => Join("pow({0}, {1})", Positive(), Constant(random.Next(-15, 16)), Precise.Power, Math.Pow),
            6 => Positive().Call(("log", Math.Log)),
            7 => Positive().Call(("sqrt", Math.Sqrt)),
            8 => Part().Call(("sin", Math.Sin)).Call(("tan", Math.Tan)),
            _ => Part().Call(Everywhere[random.Next(Everywhere.Length)]),
        };
    }

    public static RandomFormula operator +(RandomFormula left, RandomFormula right) =>
        Join("{0} + {1}", left, right, (a, b) => a + b, (a, b) => a + b);

    public static RandomFormula operator *(RandomFormula left, RandomFormula right) =>
        Join("({0})*({1})", left, right, (a, b) => a * b, (a, b) => a * b);

    public static RandomFormula State(string name) => new(name, valueOf => valueOf(name), valueOf => valueOf(name));

    public static RandomFormula Constant(int tenths) =>
        new(
            string.Create(CultureInfo.InvariantCulture, $"({tenths}e-1)"),
            _ => Rational.Of(tenths, 10),
            _ => tenths / 10.0);

    private static RandomFormula Join(
        string format,
        RandomFormula left,
        RandomFormula right,
        Func<Rational, Rational, Rational> exact,
        Func<double, double, double> near) =>
        new(
            string.Format(CultureInfo.InvariantCulture, format, left.Text, right.Text),
            valueOf => exact(left.At(valueOf), right.At(valueOf)),
            valueOf => near(left.Near(valueOf), right.Near(valueOf)));

    private RandomFormula Squared() =>
        new($"({Text})^2", valueOf => At(valueOf) is var x ? x * x : 0, valueOf => Math.Pow(Near(valueOf), 2));

    private RandomFormula Call((string Name, Func<double, double> Near) function) =>
        new(
            $"{function.Name}({Text})",
            valueOf => Precise.Of(function.Name, At(valueOf)),
            valueOf => function.Near(Near(valueOf)));
}
