using static ActorControl.Models.Tests.Given;

namespace ActorControl.Models.Tests;

public class LimitTests
{
    [Theory]
    [InlineData("1e999999999*x", "past the limit on size")]
    [InlineData("1e-99999999999999999999*x", "past the limit on size")]
    [InlineData("(9^99)^99*x", "longer than the limit of 8192 bits")]
    [InlineData("9^9^9*x", "the exponent is past the limit")]
    [InlineData("x^9^9^2", "the exponent is past the limit")]
    [InlineData("1e400*x", "outside the limits of a double")]
    [InlineData("1e-200*1e-200*x", "outside the limits of a double")]
    [InlineData("x^33", "degree 33, over the limit of 32")]
    [InlineData("(x^6)^6", "degree 36, over the limit of 32")]
    [InlineData("x^20*x^20", "degree 40, over the limit of 32")]
    public void A_number_or_degree_past_its_limit_is_refused(string expression, string cause) =>
        Assert.Contains(cause, Cause(Single($"x = {expression}")), StringComparison.Ordinal);

    [Theory]
    [InlineData("", "a {", "")]
    [InlineData("a = ", "[", "")]
    [InlineData("", "a.", "a = 1")]
    [InlineData("subsystems.s.dynamics.x = ", "(", "x")]
    [InlineData("subsystems.s.dynamics.x = ", "1^", "1")]
    public void Deep_nesting_is_refused_before_the_stack_runs_out(string start, string repeated, string end) =>
        Assert.Contains(
            "deeper than the limit of 100",
            Cause(start + Join(100_000, _ => repeated, "") + end),
            StringComparison.Ordinal);

    [Theory]
    [InlineData("-", "x", "1*x")]
    [InlineData("x + ", "x", "100001*x")]
    [InlineData("1*", "x", "1*x")]
    public void A_long_flat_expression_is_read(string repeated, string end, string expanded)
    {
        var model = Model(Single($"x = {Join(100_000, _ => repeated, "")}{end}"));
        Assert.Equal(expanded, model.Text(model.Equations[0]));
    }

    [Fact]
    public void A_long_chain_of_parameters_is_read()
    {
        var model = Model(
            Single("x = -p0*x", $"parameters {{ {Join(30_000, i => $"p{i} = p{i + 1} + 1")}, p30000 = 0 }}"));
        Assert.Equal("-30000*x", model.Text(model.Equations[0]));
    }

    [Theory]
    [InlineData("(SUM)^30")]
    [InlineData("(SUM)^3*(SUM)^3")]
    public void An_expansion_with_too_many_terms_is_refused(string expression)
    {
        var written = expression.Replace("SUM", Join(30, i => $"x{i}", "+"), StringComparison.Ordinal);
        var text = Single($"x = {written}\n{Join(30, i => $"x{i} = 0")}");
        Assert.Contains("past the limit of 200,000 terms", Cause(text), StringComparison.Ordinal);
    }

    [Fact]
    public void Many_modest_expansions_share_one_limit() =>
        Assert.Contains(
            "limit on work",
            Cause(Join(2000, i => $"subsystems.s{i}.dynamics.x{i} = 0*(1e-70*x0 + 7*x1/3)^32")),
            StringComparison.Ordinal);

    [Fact]
    public void A_sum_of_fractions_cannot_grow_without_end()
    {
        var sum = Join(20_000, i => $"x/{i + 1}", " + ");
        Assert.Contains("8192 bits", Cause(Single($"x = {sum}")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_short_equation_that_the_shift_to_the_equilibrium_would_blow_up_is_refused()
    {
        var text = Single(
            $"x = -x + x*{Join(31, i => $"x{i}", "*")}\n{Join(31, i => $"x{i} = 1 - x{i}")}", $"equilibrium {{ "
            + $"{Join(31, i => $"x{i} = 1")} }}");
        Assert.Contains("passes the limit on terms", Cause(text), StringComparison.Ordinal);
    }

    [Fact]
    public void A_state_that_all_share_and_all_use_is_refused_before_the_links_are_listed()
    {
        var text = Join(2500, i => $"subsystems {{ a{i}.dynamics.m = -m, b{i}.dynamics.x{i} = m - x{i} }}");
        Assert.Contains("limit of 5,000,000 links", Cause(text), StringComparison.Ordinal);
    }

    [Fact]
    public void A_subsystem_with_too_many_states_is_refused() =>
        Assert.Contains(
            "has 101 states, and the limit is 100",
            Cause(Single(Join(101, i => $"x{i} = -x{i}"))),
            StringComparison.Ordinal);

    [Fact]
    public void Too_many_values_are_refused() =>
        Assert.Contains(
            "limit of 2,500,000 values", Cause($"a = [{Join(2_500_000, _ => "1", ",")}]"), StringComparison.Ordinal);
}
