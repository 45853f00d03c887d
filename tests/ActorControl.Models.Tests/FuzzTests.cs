using ActorControl.Algebra;
using ActorControl.Models.Expressions;
using ActorControl.Models.Text;
using CsCheck;
using static ActorControl.Models.Tests.Given;

namespace ActorControl.Models.Tests;

public class FuzzTests
{
    private const string EveryKey = """
        name = "n", parameters { k = 0.5, c = 2*k }
        subsystems {
          a {
            dynamics { x = y, y = "-c*y*(1 - x^2) - x + k*x*w" }
            controlled = [y], control-limit { y = 2 }, lyapunov = "x^2 + y^2"
          }
          b { dynamics { w = "1 - w^3 + x/3" } } # note
        }
        equilibrium.w = 0.8, initial { x = 0.5 }
        design { policy = hurwitz, lyapunov-degree = 4 }, simulation { duration = 5 }
        disturbances = [ { time = 1, add { w = 1e-1 } } ]
        """;

    private const string AsWritten = """
        parameters { k = "pi/6", c = "sqrt(2*k)" }, definitions { f = "c*sin(x - w)", g = "max(f, -1)/(2 + y^2)" }
        subsystems {
          a {
            dynamics { x = y, y = "-g - tanh(y) + (2 + cos(x))*u" }
            inputs = [u], set-point.x = 0.5, control-limit.u = [-1, 4]
          }
          b { dynamics { w = "v - pow(w, 1.5) + log(1 + exp(f))" }, inputs = [v], state-limit { w = [0, 9] } }
        }
        equilibrium { w = 1, v = 0.5 }, initial { x = "1 - k" }
        """;

    private static readonly Gen<string> Pieces = Gen.OneOf(
        "", "{", "}", "[", "]", "(", ")", "\"", "\"\"\"", "\\", "\\u", ",", ".", "=", ":", "#", "//", "\n", "\r", " ",
        "${", "+", "-", "*", "/", "^", "**", "²", "0", "9", "e", "e308", "e-307", "1e150", "x", "w", "k", "null",
        "\0", "\u001b", "\ud835", "𝑥", "−", "\u0301", "\uFFFE",
        "sin(", "log", "sqrt(-", "min(", "pi", "u", "v", "f", "g", "^0.5", "^-", "/0", "inf", "exp(9e9)*");

    [Theory]
    [InlineData(EveryKey, 6000)]
    [InlineData(AsWritten, 3000)]
    public void A_damaged_model_is_read_or_refused_with_a_place(string model, int count)
    {
        var edits = Gen.Select(Gen.Int[0, model.Length - 12], Gen.Int[0, 3], Pieces).Array[1, 3];
        var texts = edits.Select(all =>
            all.Aggregate(model, (text, edit) => text.Remove(edit.Item1, edit.Item2).Insert(edit.Item1, edit.Item3)));
        Assert.InRange(texts.Cases(count).Count(IsRead), count / 100, count - 100);
    }

    [Fact]
    public void Random_bytes_are_refused_with_a_place() =>
        Assert.DoesNotContain(Gen.Byte.Array[0, 40].Cases(2000), bytes => IsRead(TextFile.Decode(bytes)));

    [Fact]
    public void A_random_override_is_applied_or_refused_by_name()
    {
        var keys = Gen.OneOf(
            "", "name", "initial.x", "design", "parameters.k", "disturbances.0",
            "subsystems.b.dynamics.w", "equilibrium.w");
        var assignments = Gen.Select(keys, Pieces.Array[0, 4], (key, value) => $"{key}={string.Concat(value)}");
        Assert.All(assignments.Cases(2000), assignment =>
            Assert.True(Record.Exception(() => Model(EveryKey, assignment)) is null or InputException, assignment));
    }

    [Fact]
    public void A_random_polynomial_of_a_result_is_read_or_refused_at_an_offset_in_it() =>
        Assert.All(Pieces.Array[0, 8].Select(string.Concat).Cases(5000), text =>
        {
            var fault = Record.Exception(() => PolynomialParser.Parse(text, new Dictionary<string, int> { ["x"] = 0 }));
            Assert.InRange(fault is null ? 0 : Assert.IsType<ExpressionException>(fault).Offset, 0, text.Length);
        });

    [Fact]
    public void A_random_expression_expands_to_a_polynomial_with_the_same_value()
    {
        Rational[] point = [Rational.Of(3, 7), Rational.Of(-11, 5)];
        var atoms = Gen.OneOf(
            Gen.OneOf(("x", point[0]), ("y", point[1])),
            Gen.Int[0, 99].Select(n => ($"{n}e-1", Rational.FromDecimal(n, -1))));
        var (levels, kinds) = (Enumerable.Range(0, 3), Gen.Int[0, 4]);
        var expressions = levels.Aggregate(atoms, (part, _) => Gen.Select(part, part, kinds, (a, b, kind) => kind switch
        {
            0 => ($"{a.Item1} + {b.Item1}", a.Item2 + b.Item2),
            1 => ($"{a.Item1} - ({b.Item1})", a.Item2 - b.Item2),
            2 => ($"({a.Item1})*({b.Item1})", a.Item2 * b.Item2),
            3 => ($"-({a.Item1})^2", -(a.Item2 * a.Item2)),
            _ => ($"({a.Item1})/3", a.Item2 / 3),
        }));
        Assert.All(expressions.Cases(500), sample =>
            Assert.Equal(
                point[0] * sample.Item2,
                Model(Single($"x = x*({sample.Item1}), y = 0")).Equations[0].Evaluate(state => point[state])));
    }

    [Fact]
    public void Wild_equations_have_an_equilibrium_that_passes_the_exact_test_or_are_refused()
    {
        var numbers = Gen.OneOf(
            "0", "1", "-1", "0.3", "-2.5", "1e-9", "1e12", "1e-300", "1.7976931348623157e308", "-1e160");
        var equations = Gen.Select(numbers, Gen.OneOf("1", "x", "y", "x*y", "x^2", "y^3", "x^7"), (c, m) => $"{c}*{m}")
            .Array[1, 3].Select(terms => string.Join(" + ", terms));
        var texts = Gen.Select(equations, equations, numbers, numbers, (f, g, a, b) =>
            Single($"x = {f}\ny = {g}", $"equilibrium {{ x = {a}, y = {b} }}, initial.x = {b}"));
        Assert.InRange(texts.Cases(1000).Count(IsRead), 100, 900);
    }

    [Fact]
    public void Wild_functions_are_read_or_refused_with_a_place()
    {
        var atoms = Gen.OneOf("x", "y", "u", "0", "1", "-2.5", "pi", "1e-300", "1e300", "710");
        var forms = Gen.OneOf(
            "sin({0})", "tan({0})", "atan({0})", "cosh({0})", "tanh({0})",
            "exp({0})", "log({0})", "sqrt({0})", "abs({0})",
            "min({0}, {1})", "pow({0}, {1})", "({0})/({1})", "({0})*({1})", "{0} - {1}", "{0} + x");
        var expressions = Enumerable.Range(0, 2).Aggregate(atoms, (parts, _) =>
            Gen.Select(forms, parts, parts, (form, a, b) => string.Format(null, form, a, b)));
        var keys = Gen.OneOf("", "set-point.x = 1", "set-point { x = 0, y = 1e300 }");
        var texts = Gen.Select(expressions, expressions, keys, (f, g, key) =>
            $"subsystems.s {{ dynamics {{ x = \"u - x + {f}\", y = \"{g} - y\" }}, inputs = [u]\n{key} }}");
        Assert.InRange(texts.Cases(600).Count(IsRead), 30, 570);
    }

    private static bool IsRead(string text)
    {
        try
        {
            var model = Model(text);
            Assert.All(model.Equations, equation =>
                Assert.True(CentredEquation.Of(equation, model.Equilibrium).IsAtRest, text));
            var sizes = model.Subsystems.SelectMany(s => s.TypicalSizes);
            Assert.All(sizes, size => Assert.True(size > 0 && double.IsFinite(size), text));
            return true;
        }
        catch (InputException error)
        {
            Assert.StartsWith($"m.conf:{error.Line}:{error.Column}: ", error.Message, StringComparison.Ordinal);
            Assert.DoesNotContain(error.Message, c => c != '\n' && char.IsControl(c));
            return false;
        }
    }
}
