using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>The polynomials that a joint proof is about, from V, the laws and the claimed sectors, all exact.</summary>
internal sealed class JointEquations
{
    private readonly List<Channel> _channels;
    private readonly double[] _reaches;
    private readonly Subsystem _network;

    /// <param name="network">The whole network as one subsystem.</param>
    /// <param name="function">V.</param>
    /// <param name="laws">Every law.</param>
    /// <param name="reaches">The reach of each form.</param>
    /// <param name="terms">The sectors of each term.</param>
    /// <param name="integrals">The sector of each integral, whose term must have one argument.</param>
    public JointEquations(
        Subsystem network,
        JointFunction function,
        IReadOnlyList<ControlLaw> laws,
        double[] reaches,
        ImmutableArray<TermEnclosure> terms,
        ImmutableArray<IntegralProof> integrals)
    {
        var open = new EnclosedEquations(
            network, reaches, terms, laws.ToDictionary(law => law.State, law => law.Law.ToExact()));
        (_network, _reaches, _channels) = (network, reaches, [.. open.Channels]);
        var rates = open.Rates.ToArray();
        foreach (var law in laws)
        {
            foreach (var (state, gain) in open.GainsOf(law.State).Index().Where(gain => !gain.Item.IsZero))
            {
                rates[state] += gain * law.Law.ToExact();
            }
        }

        var polynomial = function.Lyapunov.ToExact();
        var (low, high) = (new PolynomialBuilder<Rational>(), new PolynomialBuilder<Rational>());
        Polynomial<Rational>[] gradient = [.. network.States.Select(polynomial.Derivative)];
        foreach (var (integral, (term, mean)) in function.Integrals.Zip(integrals))
        {
            var (weight, form) =
                (Rational.FromDouble(integral.Weight), network.Forms[network.Terms[term].Arguments[0].Form].Value);
            var (least, most) = integral.Weight > 0 ? (mean.Low, mean.High) : (mean.High, mean.Low);
            low.AddProduct(weight * Rational.FromDouble(least) / 2 * form, form);
            high.AddProduct(weight * Rational.FromDouble(most) / 2 * form, form);

            // The integrand is the very term that the equations have, so it shares that term's channel.
            foreach (var (state, coefficient) in form.Terms)
            {
                gradient[state.Factors[0]] += weight * coefficient * open.ChangeOf(term);
            }
        }

        (Lower, Upper) = (polynomial + low.ToPolynomial(), polynomial + high.ToPolynomial());
        var change = new PolynomialBuilder<Rational>();
        Array.ForEach([.. network.States], state => change.AddProduct(gradient[state], rates[state]));
        Change = change.ToPolynomial();

        var bounds = laws.ToDictionary(law => law.State, law => law.Bound);
        Push = open.Residuals(input => bounds.GetValueOrDefault(input))
            .Aggregate(Rational.Zero, (sum, residual) => sum + (residual.Value * Size(gradient[residual.Key])));
    }

    /// <summary>V_low ≤ V on the box.</summary>
    public Polynomial<Rational> Lower { get; }

    /// <summary>V_high ≥ V on the box.</summary>
    public Polynomial<Rational> Upper { get; }

    /// <summary>dV/dt without the residuals, in the states and the channels.</summary>
    public Polynomial<Rational> Change { get; }

    /// <summary>The residuals add at most this times √(V/level) to dV/dt, since V's gradient is linear.</summary>
    public Rational Push { get; }

    public IReadOnlyList<Channel> Channels => _channels;

    /// <summary>What is not negative on the box: each channel's constraint, and then r² − y² for each form.</summary>
    public Polynomial<Rational>[] Domain =>
    [
        .. _channels.Select(channel => channel.Constraint),
        .. _network.Forms.Zip(
            _reaches.Select(Rational.FromDouble), (form, reach) => (reach * reach) - (form.Value * form.Value)),
    ];

    /// <summary>
    /// A rate λ such that the residuals add at most λ·V where V is above the floor; null if there is none.
    /// </summary>
    public Rational? Allowance(double level, double floor) =>
        Push.Sign == 0 ? 0
        : floor > 0 ? Push / (Rational.FromDouble(level) * Elementary.Sqrt(Rational.FromDouble(floor)).Low)
        : null;

    /// <summary>The most that a linear form in the states and the slopes' channels can be on the box.</summary>
    private Rational Size(Polynomial<Rational> linear) => linear.Majorant().Evaluate(variable => Rational.FromDouble(
        _reaches[variable < Channel.FirstVariable ? _network.FormOf(
            variable) : _channels[variable - Channel.FirstVariable].Form!.Value]));
}
