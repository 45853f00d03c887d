using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>
/// The quadratic forms that a polytope proof is about, all exact. The change of the k-th term from the equilibrium is
/// the k-th channel.
/// </summary>
/// <param name="network">The whole network as one subsystem, whose terms are sinusoids.</param>
/// <param name="function">V.</param>
/// <param name="weights">The weight of each term's integral in V.</param>
/// <param name="slabs">One for each form.</param>
internal sealed class PolytopeEquations(
    Subsystem network, JointFunction function, IReadOnlyList<double> weights, ImmutableArray<Slab> slabs)
{
    /// <summary>No sinusoid changes by more.</summary>
    private const int LargestChange = 2;

    /// <summary>V_low ≤ V between the faces.</summary>
    public Polynomial<Rational> Lower => Bound(mean => mean.Low);

    /// <summary>V_high ≥ V between the faces.</summary>
    public Polynomial<Rational> Upper => Bound(mean => mean.High);

    /// <summary>V_low(x) + 2·t·x + S(t), in which each state's t is the channel with the number of its form.</summary>
    public Polynomial<Rational> Confinement(Polynomial<double> inverse)
    {
        Polynomial<Rational>[] duals = [.. network.States.Select(state => ChannelOf(network.FormOf(state)))];
        var products =
            network.States.SelectMany(state => (2 * Polynomial<Rational>.Variable(state) * duals[state]).Terms);
        return Lower + Polynomial<Rational>.Sum(products) + inverse.ToExact().Substitute(state => duals[state]);
    }

    /// <summary>
    /// −dV/dt − 2·rate·V_high − Σ constraints − Σ ε_i·(∂V/∂x_i)², where dV/dt leaves out a residual within ±r_i in each
    /// rate. As (∂V/∂x_i)·r_i ≤ ε_i·(∂V/∂x_i)² + r_i²/(4·ε_i), the choice of ε_i makes the residuals add at most the
    /// last sum and rate·floor·level. Above the floor, one rate·V_high covers that.
    /// </summary>
    /// <param name="rate">Positive.</param>
    /// <param name="floor">Positive.</param>
    public Polynomial<Rational> DecaySlack(double rate, double floor)
    {
        var spare = Rational.FromDouble(rate) * Rational.FromDouble(floor) * Rational.FromDouble(function.Level);
        var slack = new PolynomialBuilder<Rational>();
        slack.Add(-2 * Rational.FromDouble(rate) * Upper);
        foreach (var state in network.States)
        {
            var (gradient, (change, residual)) = (Gradient(state), RateOf(state));
            var epsilon = Rational.FromDouble((network.States.Length * residual * residual / (4 * spare)).RoundUp());
            slack.AddProduct(-gradient, change + (epsilon * gradient));
        }

        foreach (var (form, slab) in slabs.Index())
        {
            var terms = network.Terms.Index().Where(term => term.Item.Arguments[0].Form == form);
            Polynomial<Rational>[] factors =
                [network.Forms[form].Value, .. terms.Select(term => ChannelOf(term.Index))];
            foreach (var (coefficient, product) in slab.Constraint.Zip(Slab.Products(factors, (a, b) => a * b)))
            {
                slack.Add(-Rational.FromDouble(coefficient) * product);
            }
        }

        return slack.ToPolynomial();
    }

    private static Polynomial<Rational> ChannelOf(int number) =>
        Polynomial<Rational>.Variable(Channel.FirstVariable + number);

    private Polynomial<Rational> Bound(Func<Sector, double> end) =>
        function.Lyapunov.ToExact() + Polynomial<Rational>.Sum(network.Forms.Zip(slabs).SelectMany(
            each => (Rational.FromDouble(end(each.Second.Mean)) * each.First.Value * each.First.Value).Terms));

    private Polynomial<Rational> Gradient(int state) =>
        function.Lyapunov.Where(monomial => monomial.PowerOf(state) > 0).ToExact().Derivative(state)
        + Polynomial<Rational>.Sum(network.Terms.SelectMany((term, k) =>
            (Rational.FromDouble(weights[k]) * network.Forms[term.Arguments[0].Form].Value[Monomial.Of(state)]
                * ChannelOf(k)).Terms));

    /// <summary>A state's rate with each factor rounded to a double, and a bound on all that it leaves out.</summary>
    private (Polynomial<Rational> Rate, Rational Residual) RateOf(int state)
    {
        // Without laws, no input leaves its offset.
        Rational Size(int variable) =>
            network.FormOf(variable) is >= 0 and var form ? Rational.FromDouble(slabs[form].Reach) : 0;

        var rate = new PolynomialBuilder<Rational>();
        rate.Add(network.Dynamics[state]);
        var residual = network.Errors.IsEmpty ? 0 : network.Errors[state].Evaluate(Size);
        foreach (var (k, term) in network.Terms.Index().Where(term => !term.Item.Weights[state].IsZero))
        {
            var near = Rational.FromDouble(term.Weights[state].Middle.ToDouble());
            rate.Add(near * ChannelOf(k));
            residual += LargestChange * (term.Weights[state] - near).Magnitude;
        }

        return (rate.ToPolynomial(), residual);
    }
}
