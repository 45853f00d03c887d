using ActorControl.Algebra;

namespace ActorControl.Certificates;

/// <summary>
/// The feedback that reaches the plant. A law u commands c = u + e, where e is what sampling and delay make of it, and
/// the plant gets c + g·w with w² ≤ c², where g is the gain tolerance.
/// </summary>
internal sealed class AppliedInputs
{
    public AppliedInputs(IEnumerable<ControlLaw> laws, MarginProof margins)
    {
        foreach (var (input, law, _) in laws)
        {
            var value = law.ToExact();
            if (margins.Lag > 0)
            {
                // No inequality at one instant bounds e, so its channel is never part of the domain.
                value += NewChannel(input, Polynomial<Rational>.Zero);
                LagVariables[input] = Channels[^1].Variable;
            }

            Values[input] = margins.Gain > 0
                ? value + (Rational.FromDouble(margins.Gain) * NewChannel(input, value))
                : value;
        }
    }

    /// <summary>By input, in the states and the channels.</summary>
    public Dictionary<int, Polynomial<Rational>> Values { get; } = [];

    public List<Channel> Channels { get; } = [];

    /// <summary>Each e, by input.</summary>
    public SortedDictionary<int, int> LagVariables { get; } = [];

    private Polynomial<Rational> NewChannel(int input, Polynomial<Rational> bound)
    {
        Channels.Add(new Channel(Channel.FirstVariable + Channels.Count, Form: null, bound) { Input = input });
        return Polynomial<Rational>.Variable(Channels[^1].Variable);
    }
}
