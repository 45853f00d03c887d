using ActorControl.Algebra;
using ActorControl.Models.Expressions;
using CsCheck;
using static ActorControl.Models.Tests.Given;

namespace ActorControl.Models.Tests;

public class ExpressionTests
{
    private static readonly Dictionary<string, int> States = new() { ["x"] = 0, ["θ"] = 1, ["e"] = 2 };

    [Theory]
    [InlineData("-x^2", "-1*x^2")]
    [InlineData("x**3 - -x", "1*x + 1*x^3")]
    [InlineData("\u2212x \u2013 2\u00d7x\u00b7y\u00b2", "-1*x - 2*x*y^2")]
    [InlineData(".5*x + 2.5E-1*y + 3.*x*y", "1/2*x + 1/4*y + 3*x*y")]
    [InlineData("1e\u22122*x + 1e+2*y", "1/100*x + 100*y")]
    [InlineData("x/3/2 - y/(1 + 1/2)", "1/6*x - 2/3*y")]
    [InlineData("2^3^2*x + 10^-2*y", "512*x + 1/100*y")]
    [InlineData("(0.1 + 0.2 - 0.3)*x + y*x^0", "1*y")]
    [InlineData("0.12345678901234567890123*x", "12345678901234567890123/100000000000000000000000*x")]
    [InlineData("(x + y)*(x - y) - (x - 1)^2 + 1", "2*x - 1*y^2")]
    public void An_expression_is_expanded_exactly(string expression, string expanded)
    {
        var model = Model(Single($"x = \"{expression}\", y = -y"));
        Assert.Equal(expanded, model.Text(model.Equations[0]));
    }

    [Theory]
    [InlineData("-x + ln(x)", 11, "unknown function 'ln'. The natural logarithm is 'log'")]
    [InlineData("-x + sine(x)", 11, "unknown function 'sine'. Did you mean")]
    [InlineData("-sin", 7, "sin is a function, and needs its argument")]
    [InlineData("-x(2)", 8, "expected an operator before '(': 'x' takes no argument or index")]
    [InlineData("-x.^3", 8, "unexpected '.^'. Every value is a scalar: write '^'")]
    [InlineData("sqrt(-1)*x", 6, "sqrt(-1) is not defined")]
    [InlineData("-0,5*x", 8, "'0,5' has a decimal comma")]
    [InlineData("NaN*x", 6, "'NaN' is not a finite number")]
    [InlineData("-Infinity", 7, "'Infinity' is not a finite number")]
    [InlineData("-2x", 8, "expected an operator before 'x'")]
    [InlineData("-x*(1 + x", 9, "this '(' is never closed")]
    [InlineData("-x)", 8, "this ')' closes nothing")]
    [InlineData("-x +", 10, "the expression ends")]
    [InlineData("", 6, "the expression is empty")]
    [InlineData("1/x", 7, "at the guess of the equilibrium, with x = 0, this is a division by zero")]
    [InlineData("x/(2 - 2)", 7, "this is a division by zero")]
    [InlineData("-X", 7, "unknown name 'X'. Did you mean 'x'?")]
    [InlineData("t*x", 6, "unknown name 't'. Equations cannot depend on time")]
    [InlineData("|x|", 6, "unexpected character '|'")]
    public void A_faulty_expression_is_refused_at_the_fault(string expression, int column, string cause)
    {
        var message = Cause(Single($"x = \"{expression}\""));
        Assert.StartsWith($"m.conf:2:{column}: {cause}", message, StringComparison.Ordinal);
    }

    [Fact]
    public void Names_may_be_in_any_script_and_keep_the_spelling_of_their_definition()
    {
        var model = Model(Single("θ₁ = -θ₁ + 速度, 速度 = -गति, गति = -𝑥, 𝑥 = -\u00e9, e\u0301 = -\u00e9"));
        Assert.Equal<string>(["θ₁", "速度", "गति", "𝑥", "e\u0301"], model.StateNames);
        Assert.Equal("-1*e\u0301", model.Text(model.Equations[3]));
    }

    [Fact]
    public void A_polynomial_of_a_result_reads_back_to_the_same_doubles()
    {
        var doubles = Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(double.IsFinite);
        var factorLists = Gen.Int[0, 2].Array[0, 6];
        var terms = Gen.Select(factorLists, doubles, (factors, value) => new Term<double>(Monomial.Of(factors), value));
        var polynomials = terms.Array[0, 12]
            .Select(all => Polynomial<double>.Sum(all.DistinctBy(term => term.Monomial)));
        Assert.All(polynomials.Cases(500), polynomial =>
            Assert.Equal(
                polynomial, PolynomialParser.Parse(polynomial.Format(state => States.Keys.ElementAt(state)), States)));
    }

    [Fact]
    public void A_number_in_a_result_is_the_nearest_double() =>
        Assert.Equal(0.1 * Polynomial.Variable(0), PolynomialParser.Parse("0.10000000000000000001*x", States));

    [Theory]
    [InlineData("0.5*x + 2*z", 10, "unknown name 'z'")]
    [InlineData("1e999*x", 0, "past the limit on size")]
    [InlineData("x^100000", 1, "over the limit of 128")]
    [InlineData("0.1*x + 0.2*x", 0, "not exactly a double")]
    public void A_faulty_polynomial_of_a_result_gives_its_offset_and_cause(string text, int offset, string cause)
    {
        var fault = Assert.Throws<ExpressionException>(() => PolynomialParser.Parse(text, States));
        Assert.Equal(offset, fault.Offset);
        Assert.Contains(cause, fault.Message, StringComparison.Ordinal);
    }
}
