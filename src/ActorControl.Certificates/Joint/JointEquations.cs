using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>What sampling does to one law u.</summary>
/// <param name="Input">Its input.</param>
/// <param name="Variable">The error e of the held value.</param>
/// <param name="Constraint">T·(du/dt)² − e², without the residuals.</param>
/// <param name="Residual">The most that the residuals add to that.</param>
internal sealed record LagChannel(int Input, int Variable, Polynomial<Rational> Constraint, Rational Residual);

/// <summary>The polynomials that a joint proof is about, from V, the laws and the claimed sectors, all exact.</summary>
internal sealed class JointEquations
{
    /// <summary>The ε in (a + b)² ≤ (1 + ε)·a² + (1 + 1/ε)·b², which parts du/dt from its residual.</summary>
    private static readonly Rational Parting = Rational.One / 1024;

    private readonly Subsystem _network;
    private readonly MarginProof _margins;
    private readonly Dictionary<int, Rational> _sizes = [];
    private readonly Rational[] _reaches;

    /// <param name="network">The whole network as one subsystem.</param>
    /// <param name="function">V.</param>
    /// <param name="laws">Every law.</param>
    /// <param name="proof">
    /// The reaches, the sectors and the margins. Each integral's term must have one argument.
    /// </param>
    public JointEquations(Subsystem network, JointFunction function, IReadOnlyList<ControlLaw> laws, JointProof proof)
    {
        double[] reaches = [.. proof.Reaches.Select(reach => reach.Value)];
        (_network, _margins, _reaches) = (network, proof.Margins, [.. reaches.Select(Rational.FromDouble)]);
        var applied = new AppliedInputs(laws, proof.Margins);
        var open = new EnclosedEquations(network, reaches, proof.Terms, applied.Values, applied.Channels);
        var rates = open.Rates.ToArray();
        foreach (var (input, value) in applied.Values)
        {
            foreach (var (state, gain) in open.GainsOf(input).Index().Where(gain => !gain.Item.IsZero))
            {
                rates[state] += gain * value;
            }
        }

        var strongest = laws.ToDictionary(
            law => law.State, law =>
                ((1 + Rational.FromDouble(_margins.Gain)) * Rational.FromDouble(law.Bound)).RoundUp());
        var residuals = open.Residuals(input => strongest.GetValueOrDefault(input));
        var folded = RecordSizes(open.Channels);
        foreach (var state in folded.Count > 0 ? network.States : [])
        {
            var part = rates[state].Where(monomial => monomial.Degree == 1 && folded.Contains(monomial.Factors[0]));
            (rates[state], residuals[state]) = (rates[state] - part, residuals[state] + Size(part));
        }

        Channels = [.. open.Channels.Where(each => !each.Bound.IsZero && !folded.Contains(each.Variable))];
        Lags = [.. applied.LagVariables.Select(
            lag => LagOf(laws.First(law => law.State == lag.Key), lag.Value, rates, residuals))];
        (Lower, Upper, var gradient) = Enclose(function, proof.Integrals, open);
        var change = new PolynomialBuilder<Rational>();
        Array.ForEach([.. network.States], state => change.AddProduct(gradient[state], rates[state]));
        Change = change.ToPolynomial();
        Push = residuals.Aggregate(Rational.Zero, (sum, each) => sum + (each.Value * Size(gradient[each.Key])));
    }

    /// <summary>V_low ≤ V on the box.</summary>
    public Polynomial<Rational> Lower { get; }

    /// <summary>V_high ≥ V on the box.</summary>
    public Polynomial<Rational> Upper { get; }

    /// <summary>dV/dt without the residuals, in the states, the errors that push, and the channels.</summary>
    public Polynomial<Rational> Change { get; }

    /// <summary>The residuals add at most this times √(V/level) to dV/dt, since V's gradient is linear.</summary>
    public Rational Push { get; }

    /// <summary>Those whose constraint holds at every instant.</summary>
    public IReadOnlyList<Channel> Channels { get; }

    public IReadOnlyList<LagChannel> Lags { get; }

    /// <summary>What is not negative on the box: each channel's constraint, and then r² − y² for each form.</summary>
    public Polynomial<Rational>[] Domain =>
    [
        .. Channels.Select(channel => channel.Constraint),
        .. _network.Forms.Zip(_reaches, (form, reach) => (reach * reach) - (form.Value * form.Value)),
    ];

    /// <summary>What the margins' multipliers add to −dV/dt: Σ λ·δ² − Σ μ·(T·(du/dt)² − e²).</summary>
    public Polynomial<Rational> MarginTerms(MarginProof weights) => Polynomial<Rational>.Sum(
    [
        .. weights.Pushes.Select(push => new Term<Rational>(Monomial.Of(push.Key, push.Key), Weight(push.Value))),
        .. Lags.SelectMany(lag => (-Weight(weights.Lags.GetValueOrDefault(lag.Input)) * lag.Constraint).Terms),
    ]);

    /// <summary>The most that the pushes, and the residuals in each du/dt, add to dV/dt.</summary>
    public Rational ConstantPush(MarginProof weights) =>
        weights.Pushes.Select(push => Weight(push.Value) * _sizes[push.Key] * _sizes[push.Key])
            .Concat(Lags.Select(lag => Weight(weights.Lags.GetValueOrDefault(lag.Input)) * lag.Residual))
            .Aggregate(Rational.Zero, (sum, next) => sum + next);

    /// <summary>
    /// A rate λ such that all of those add at most λ·V where V is above the floor; null if there is none.
    /// </summary>
    public Rational? Allowance(MarginProof weights, double level, double floor) =>
        ConstantPush(weights) is var constant && Push.Sign == 0 && constant.Sign == 0 ? 0
        : floor > 0 && Rational.FromDouble(floor) is var share
            ? ((Push / Elementary.Sqrt(share).Low) + (constant / share)) / Rational.FromDouble(level)
            : null;

    private static Rational Weight(double value) => Rational.FromDouble(value);

    /// <summary>
    /// Returns the errors that the proof gives no weight, and their channels. They count as residuals.
    /// </summary>
    private HashSet<int> RecordSizes(IReadOnlyList<Channel> channels)
    {
        foreach (var (form, reach) in _network.Forms.Zip(_reaches))
        {
            if (form.Value.Terms is [var only])
            {
                _sizes[only.Monomial.Factors[0]] = reach;
            }
        }

        HashSet<int> folded =
            [.. _sizes.Keys.Where(k => k >= _network.States.Length && !_margins.Pushes.ContainsKey(k))];
        foreach (var channel in channels.Where(channel => channel.Form is not null))
        {
            _sizes[channel.Variable] = _reaches[channel.Form!.Value];
            folded.UnionWith(folded.Overlaps(channel.Bound.Variables()) ? [channel.Variable] : []);
        }

        return folded;
    }

    private LagChannel LagOf(
        ControlLaw law, int variable, Polynomial<Rational>[] rates, Dictionary<int, Rational> residuals)
    {
        var (exact, lag) = (law.Law.ToExact(), Rational.FromDouble(_margins.Lag));
        var motion = exact.DerivativeAlong(_network.States, rates);
        var residual = exact.Majorant().Evaluate(state => residuals[state]);
        var square = Polynomial<Rational>.Of(Monomial.Of(variable, variable), 1);
        var constraint = (lag * (1 + Parting) * motion * motion) - square;
        return new(law.State, variable, constraint, lag * (1 + (1 / Parting)) * residual * residual);
    }

    private (Polynomial<Rational> Lower, Polynomial<Rational> Upper, Polynomial<Rational>[] Gradient) Enclose(
        JointFunction function, ImmutableArray<IntegralProof> integrals, EnclosedEquations open)
    {
        var polynomial = function.Lyapunov.ToExact();
        var (low, high) = (new PolynomialBuilder<Rational>(), new PolynomialBuilder<Rational>());
        Polynomial<Rational>[] gradient = [.. _network.States.Select(polynomial.Derivative)];
        foreach (var (integral, (term, mean)) in function.Integrals.Zip(integrals))
        {
            var (weight, form) =
                (Weight(integral.Weight), _network.Forms[_network.Terms[term].Arguments[0].Form].Value);
            var (least, most) = integral.Weight > 0 ? (mean.Low, mean.High) : (mean.High, mean.Low);
            low.AddProduct(weight * Rational.FromDouble(least) / 2 * form, form);
            high.AddProduct(weight * Rational.FromDouble(most) / 2 * form, form);

            // The integrand is the very term that the equations have, so it shares that term's channel.
            foreach (var (state, coefficient) in form.Terms)
            {
                gradient[state.Factors[0]] += weight * coefficient * open.ChangeOf(term);
            }
        }

        return (polynomial + low.ToPolynomial(), polynomial + high.ToPolynomial(), gradient);
    }

    /// <summary>
    /// The most that a linear form in the states, the errors and the slopes' channels can be on the box.
    /// </summary>
    private Rational Size(Polynomial<Rational> linear) => linear.Majorant().Evaluate(variable => _sizes[variable]);
}
