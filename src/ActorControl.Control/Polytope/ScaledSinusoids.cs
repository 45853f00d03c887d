using ActorControl.Algebra;
using ActorControl.Certificates;

namespace ActorControl.Control.Polytope;

/// <summary>
/// The equations in units that suit a solver. Angles stay in radians. Any other state is taken for a speed, whose size
/// is the frequency at which its sinusoids would swing it. The channels' variables follow the states'.
/// </summary>
internal sealed class ScaledSinusoids
{
    public ScaledSinusoids(SinusoidNetwork network)
    {
        var whole = network.Whole;
        double WeightOf(int term, int state) => whole.Terms[term].Weights[state].Middle.ToDouble();
        double SizeOf(int state) => Math.Sqrt(whole.Terms.Select((_, term) => Math.Abs(WeightOf(term, state))).Sum());

        Network = network;
        AngleStates = [.. network.Angles.SelectMany(angle => angle.Value.Variables()).Distinct().Order()];
        Scales =
            [.. whole.States.Select(state => AngleStates.Contains(state) || SizeOf(state) == 0 ? 1 : SizeOf(state))];
        Polynomial<double>[] rates =
        [
            .. whole.States.Select(state => 1 / Scales[state] * Polynomial<double>.Sum(
            [
                .. whole.Dynamics[state].ToDouble().Substitute(k => Scales[k] * Polynomial.Variable(k)).Terms,
                .. whole.Terms.SelectMany((_, term) => (WeightOf(term, state) * ChannelOf(term)).Terms),
            ])),
        ];
        Rate = rates.Max(rate => rate.LargestCoefficient());
        Field = [.. rates.Select(rate => 1 / Rate * rate)];
    }

    public SinusoidNetwork Network { get; }

    /// <summary>The states that some angle has.</summary>
    public ImmutableArray<int> AngleStates { get; }

    /// <summary>The unit of each state.</summary>
    public ImmutableArray<double> Scales { get; }

    /// <summary>The unit of rate.</summary>
    public double Rate { get; }

    /// <summary>The rate of each scaled state in scaled time.</summary>
    public ImmutableArray<Polynomial<double>> Field { get; }

    public Polynomial<double> ChannelOf(int term) => Polynomial.Variable(Network.Whole.States.Length + term);

    /// <summary>What the coefficients of an angle's constraint multiply.</summary>
    public IEnumerable<Polynomial<double>> ProductsOf(Angle angle) =>
        Slab.Products([angle.Value, .. angle.Sinusoids.Terms.Select(ChannelOf)], (a, b) => a * b);

    public Polynomial<double> ToModel(Polynomial<double> scaled) =>
        scaled.Substitute(state => 1 / Scales[state] * Polynomial.Variable(state));
}
