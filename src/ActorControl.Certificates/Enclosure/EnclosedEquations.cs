using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>
/// A new variable w that stands for where in its sector a term is. All that is known of it is w² ≤ Bound².
/// </summary>
/// <param name="Variable">Its number.</param>
/// <param name="Form">The form that bounds it; null for a gain, whose bound is 1.</param>
/// <param name="Bound">That form, or 1.</param>
internal sealed record Channel(int Variable, int? Form, Polynomial<Rational> Bound)
{
    /// <summary>Channels are numbered from here, far above any state or input.</summary>
    public const int FirstVariable = 1 << 30;

    public Polynomial<Rational> Constraint =>
        (Bound * Bound) - Polynomial<Rational>.Of(Monomial.Of(Variable, Variable), 1);
}

/// <summary>
/// A subsystem's equations as polynomials in the states and the channels. With a slope s in the sector m ± h, a summand
/// s·y becomes m·y + h·w with w² ≤ y², and a gain in m ± h becomes m + h·w with w² ≤ 1. If the sectors are true, then
/// at every state within the reaches some choice of the channels gives the true rates, to within
/// <see cref="Residuals"/>.
/// </summary>
internal sealed class EnclosedEquations
{
    private readonly Subsystem _subsystem;
    private readonly IReadOnlyList<double> _reaches;
    private readonly Polynomial<Rational>[] _rates;
    private readonly Polynomial<Rational>[] _errors;
    private readonly Dictionary<int, Polynomial<Rational>[]> _gains;
    private readonly List<Channel> _channels = [];

    /// <param name="subsystem">The equations.</param>
    /// <param name="reaches">The reach of each of its forms.</param>
    /// <param name="terms">The sectors of each of its terms.</param>
    public EnclosedEquations(Subsystem subsystem, IReadOnlyList<double> reaches, ImmutableArray<TermEnclosure> terms)
    {
        (_subsystem, _reaches, _rates) = (subsystem, reaches, [.. subsystem.Dynamics]);
        _errors = subsystem.Errors.IsEmpty ? [.. _rates.Select(_ => Polynomial<Rational>.Zero)] : [.. subsystem.Errors];
        _gains = subsystem.Inputs.ToDictionary(input => input.Variable, input => subsystem.GainsOf(input).ToArray());
        var acting = subsystem.Terms.Zip(terms).Where(pair => pair.First.Weights.Any(weight => !weight.IsZero));
        foreach (var (term, enclosure) in acting)
        {
            foreach (var (k, sector) in enclosure.Sectors.Index())
            {
                Add(term, term.Input is null ? term.Arguments[k].Form : null, sector);
            }
        }
    }

    public EnclosedEquations(Subsystem subsystem, EnclosureProof proof)
        : this(subsystem, [.. proof.Reaches.Select(reach => reach.Value)], proof.Terms)
    {
    }

    /// <summary>The rate of each state without control.</summary>
    public IReadOnlyList<Polynomial<Rational>> Rates => _rates;

    public IReadOnlyList<Channel> Channels => _channels;

    /// <summary>What a unit of the input adds to each rate.</summary>
    public IReadOnlyList<Polynomial<Rational>> GainsOf(int input) => _gains[input];

    /// <summary>
    /// For each state, a bound on what its rate leaves out, while each input's law is within the given bound.
    /// </summary>
    public Dictionary<int, Rational> Residuals(Func<int, double> boundOf)
    {
        Rational Size(int variable)
        {
            var form = _subsystem.FormOf(variable);
            return Rational.FromDouble(form >= 0 ? _reaches[form] : boundOf(variable));
        }

        return _subsystem.States.Zip(_errors).ToDictionary(pair => pair.First, pair => pair.Second.Evaluate(Size));
    }

    private void Add(NonlinearTerm term, int? form, Sector sector)
    {
        var (bound, reach) = form is { } y
            ? (_subsystem.Forms[y].Value, Rational.FromDouble(_reaches[y]))
            : (Rational.One, Rational.One);
        var (low, high) = (Rational.FromDouble(sector.Low), Rational.FromDouble(sector.High));
        var value = (low + high) / 2 * bound;
        if (low < high && !bound.IsZero)
        {
            _channels.Add(new Channel(Channel.FirstVariable + _channels.Count, form, bound));
            value += (high - low) / 2 * Polynomial<Rational>.Variable(_channels[^1].Variable);
        }

        // An irrational weight is replaced by its middle, and the difference joins the errors.
        var largest = Rational.Max(-low, high) * reach;
        var (target, unit) = term.Input is { } input
            ? (_gains[input], Polynomial<Rational>.Variable(input))
            : (_rates, Rational.One);
        foreach (var (k, weight) in term.Weights.Index())
        {
            target[k] += weight.Middle * value;
            _errors[k] += weight.Radius * largest * unit;
        }
    }
}
