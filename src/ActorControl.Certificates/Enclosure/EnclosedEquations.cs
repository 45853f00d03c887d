using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>
/// A new variable w that stands for where in its sector a term is. All that is known of it is w² ≤ Bound².
/// </summary>
/// <param name="Variable">Its number.</param>
/// <param name="Form">The form that bounds it; null for a gain.</param>
/// <param name="Bound">That form; for a gain, 1 or the law.</param>
internal sealed record Channel(int Variable, int? Form, Polynomial<Rational> Bound)
{
    /// <summary>Channels are numbered from here, far above any state or input.</summary>
    public const int FirstVariable = 1 << 30;

    /// <summary>The input whose feedback the bound is, if it is.</summary>
    public int? Input { get; init; }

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
    private readonly IReadOnlyDictionary<int, Polynomial<Rational>>? _laws;
    private readonly Polynomial<Rational>[] _changes;
    private readonly List<Channel> _channels = [];

    /// <param name="subsystem">The equations.</param>
    /// <param name="reaches">The reach of each of its forms.</param>
    /// <param name="terms">The sectors of each of its terms.</param>
    /// <param name="laws">
    /// The laws, by input, if they are known. A gain's summand m·u + h·w then has w² ≤ u², which keeps it linear.
    /// </param>
    /// <param name="channels">Those that the laws have already.</param>
    public EnclosedEquations(
        Subsystem subsystem,
        IReadOnlyList<double> reaches,
        ImmutableArray<TermEnclosure> terms,
        IReadOnlyDictionary<int, Polynomial<Rational>>? laws = null,
        IEnumerable<Channel>? channels = null)
    {
        _channels.AddRange(channels ?? []);
        (_laws, _changes) = (laws, new Polynomial<Rational>[terms.Length]);
        (_subsystem, _reaches, _rates) = (subsystem, reaches, [.. subsystem.Dynamics]);
        _errors = subsystem.Errors.IsEmpty ? [.. _rates.Select(_ => Polynomial<Rational>.Zero)] : [.. subsystem.Errors];
        _gains = subsystem.Inputs.ToDictionary(input => input.Variable, input => subsystem.GainsOf(input).ToArray());
        foreach (var (position, (term, enclosure)) in subsystem.Terms.Zip(terms).Index())
        {
            _changes[position] = Polynomial<Rational>.Zero;
            foreach (var (k, sector) in term.Weights.All(weight => weight.IsZero) ? [] : enclosure.Sectors.Index())
            {
                _changes[position] += Add(term, term.Input is null ? term.Arguments[k].Form : null, sector);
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

    /// <summary>The change of a term from the equilibrium, as the rates have it.</summary>
    public Polynomial<Rational> ChangeOf(int term) => _changes[term];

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

    /// <summary>Adds one summand of a term to the rates or the gains, and returns it.</summary>
    private Polynomial<Rational> Add(NonlinearTerm term, int? form, Sector sector)
    {
        var (low, high) = (Rational.FromDouble(sector.Low), Rational.FromDouble(sector.High));
        var factor = form is { } y ? _subsystem.Forms[y].Value : Rational.One;
        var law = term.Input is { } driven ? _laws?.GetValueOrDefault(driven, Polynomial<Rational>.Zero) : null;
        var (middle, spread) = ((low + high) / 2 * factor, Polynomial<Rational>.Zero);
        if (low < high && (law ?? factor) is { IsZero: false } bound)
        {
            _channels.Add(new Channel(Channel.FirstVariable + _channels.Count, form, bound) { Input = term.Input });
            spread = (high - low) / 2 * Polynomial<Rational>.Variable(_channels[^1].Variable);
        }

        // An irrational weight is replaced by its middle, and the difference joins the errors.
        var largest = Rational.Max(-low, high) * (form is { } reached ? Rational.FromDouble(_reaches[reached]) : 1);
        var (target, unit) = term.Input is { } input
            ? (_gains[input], Polynomial<Rational>.Variable(input))
            : (_rates, Rational.One);
        foreach (var (k, weight) in term.Weights.Index().Where(weight => !weight.Item.IsZero))
        {
            target[k] += weight.Middle * middle;
            (law is null ? target : _rates)[k] += weight.Middle * spread;
            _errors[k] += weight.Radius * largest * unit;
        }

        return middle + spread;
    }
}
