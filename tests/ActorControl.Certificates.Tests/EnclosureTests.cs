using ActorControl.Algebra;
using ActorControl.Models;
using ActorControl.Tests;

namespace ActorControl.Certificates.Tests;

public class EnclosureTests
{
    private static readonly string[] States = ["x", "y"];

    [Theory]
    [InlineData("sin(x)", 1.5, 0.664996, 1)]
    [InlineData("tanh(x)", 2, 0.482013, 1)]
    [InlineData("exp(x)", 1, 0.632120, 1.718282)]
    [InlineData("sqrt(1 + x)", 0.75, 0.430500, 0.666667)]
    [InlineData("1/(1 + x)", 0.5, -2, -0.666666)]
    [InlineData("abs(x)", 3, -1, 1)]
    [InlineData("x*abs(x)", 3, 0, 3)]
    [InlineData("min(x, 1)", 4, 0.25, 1)]
    public void A_sector_holds_the_true_secants_and_little_more(string term, double reach, double low, double high)
    {
        var sector = Assert.Single(SectorsOf(term, reach));

        var spare = 0.06 * (high - low);
        Assert.InRange(sector.Low.ToDouble(), low - spare, low + 2e-6);
        Assert.InRange(sector.High.ToDouble(), high - 2e-6, high + spare);
    }

    [Fact]
    public void A_bump_between_all_samples_is_in_the_sector() =>
        Assert.True(Assert.Single(SectorsOf("exp(-1e24*(x - 0.123456789)^2)", 1)).High >= 8);

    [Theory]
    [InlineData("1/(x - 0.123456789)")]
    [InlineData("1e-300/(x - 0.5)^2")]
    [InlineData("tan(2*x)")]
    [InlineData("sqrt(0.999 + x)")]
    [InlineData("log(1 + x)")]
    [InlineData("sqrt(abs(x))")]
    [InlineData("0*log(0.5 + x)")]
    [InlineData("sqrt(0.5 + x) - sqrt(0.5 + x)")]
    [InlineData("(x - 0.5)/(x - 0.5)")]
    [InlineData("log(0.5 + x)^0")]
    public void A_term_with_a_pole_an_edge_or_no_bounded_slope_has_no_sector(string term) =>
        Assert.Contains(SectorsOf(term, 1), sector => !sector.IsDefined);

    [Fact]
    public void Random_equations_stay_within_their_enclosures_at_high_precision()
    {
        var random = new Random(1);
        var enclosed = 0;
        for (var count = 0; count < 120; count++)
        {
            var drift = RandomFormula.Of(random, States, 1 + (count % 3));
            var gain = RandomFormula.Of(random, States, 1);
            var model = ModelReader.Parse($$"""
                subsystems.s {
                  dynamics { x = "{{drift.Text}} + ({{gain.Text}})*u + v", y = "-y - w" }
                  inputs = [v, u, w]
                  set-point { x = {{random.Next(-9, 9)}}e-1, y = {{random.Next(-9, 9)}}e-1 }
                }
                equilibrium.u = 0.3
                """);
            var size = Math.Pow(2, -random.Next(12));
            if (Enclose(model.Subsystems[0], size) is { } equations)
            {
                Rational Between() => Rational.FromDouble(size * Math.Clamp((3 * random.NextDouble()) - 1.5, -1, 1));
                for (var sample = 0; sample < 6; sample++)
                {
                    AssertEnclosed(model, equations, drift, gain, [Between(), Between()], Between());
                }

                enclosed++;
            }
        }

        Assert.InRange(enclosed, 110, 120);
    }

    private static Interval[] SectorsOf(string term, double reach)
    {
        var text = $$"""subsystems.s { dynamics.x = "u + {{term}}", inputs = [u], set-point.x = 0 }""";
        var subsystem = ModelReader.Parse(text).Subsystems[0];
        return [.. subsystem.Terms.SelectMany(each => Sectors.Of<Interval>(each, [reach], pieces: 16))];
    }

    /// <summary>The equations on the box in which each state moves by at most the size.</summary>
    private static EnclosedEquations? Enclose(Subsystem subsystem, double size)
    {
        double ReachOf(Polynomial<Rational> form) => form.Majorant().Evaluate(_ => Rational.FromDouble(size)).RoundUp();
        double[] reaches = [.. subsystem.Forms.Select(form => ReachOf(form.Value))];
        var sectors = subsystem.Terms.Select(term => Sectors.Of<Interval>(term, reaches, pieces: 3)).ToArray();
        static TermEnclosure Rounded(IEnumerable<Interval> all) =>
            new TermEnclosure("", 3, [.. all.Select(s => new Sector(s.Low.RoundDown(), s.High.RoundUp()))]);
        return sectors.SelectMany(all => all).All(sector => sector.IsDefined && sector.Magnitude.ToDouble() < 1e100)
            ? new(subsystem, reaches, [.. sectors.Select(Rounded)])
            : null;
    }

    private static void AssertEnclosed(
        NetworkModel model,
        EnclosedEquations equations,
        RandomFormula drift,
        RandomFormula gain,
        Rational[] deviations,
        Rational push)
    {
        Rational Offset(string input) => Rational.FromDouble(model.Offsets[model.InputNames.IndexOf(input)]);
        Rational Value(string state) =>
            model.StateNames.IndexOf(state) is var k ? Rational.FromDouble(model.Equilibrium[k]) + deviations[k] : 0;
        Interval Within(int variable) => variable < Channel.FirstVariable
            ? deviations[variable]
            : equations.Channels[variable - Channel.FirstVariable].Bound.Evaluate(state => deviations[state])
                * Interval.Between(-1, 1);
        Interval RangeOf(Polynomial<Rational> polynomial) => polynomial.Terms.Aggregate(
            (Interval)0,
            (sum, term) => sum + term.Monomial.Factors.ToArray()
                .Aggregate((Interval)term.Coefficient, (all, k) => all * Within(k)));

        var truth = drift.At(Value) + (gain.At(Value) * (Offset("u") + push)) + Offset("v");
        var gains = equations.GainsOf(States.Length + model.InputNames.IndexOf("u"));
        var claimed = RangeOf(equations.Rates[0] + (push * gains[0]));
        var residual = equations.Residuals(_ => push.Abs().RoundUp())[0] + Precise.Error(truth);
        Assert.True(claimed.Low - residual <= truth && truth <= claimed.High + residual, drift.Text);
    }
}
