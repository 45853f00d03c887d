using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Enclosures;
using ActorControl.Models;

namespace ActorControl.Control.Design;

/// <summary>
/// A local problem in natural units: each state is scaled by its extent, each function by its level, so that the
/// domain is W_j ≤ 1, time by the subsystem's fastest rate, and each input by its gain. Member 0 is the subsystem
/// itself.
/// </summary>
internal sealed class Neighbourhood
{
    // Keeps the allowance sufficient after it is rounded to a double and scaled.
    private const double RoundingRoom = 1 + 1e-6;

    private readonly Dictionary<int, (double Unit, ImmutableArray<Polynomial<double>> Gains)> _inputs = [];

    private Neighbourhood(LocalProblem problem, Enclosure enclosure, ScaledEquations scaled)
    {
        (Problem, Members, Enclosure, Scaled, OwnVariables) =
            (problem, problem.Members, enclosure, scaled, scaled.OwnVariables);
        Functions = [.. Members.Select(member => Coordinates.ToScaled(member.Function, 1 / member.Level))];

        var field = scaled.ToScaled(enclosure.Equations.Rates);
        var minDecayRate = problem.Options.MinDecayRate.ToDouble();
        Rate = Math.Max(minDecayRate, field.Max(rate => rate.LargestCoefficient()));
        MinDecayRate = minDecayRate / Rate;
        Field = [.. field.Select(rate => 1 / Rate * rate)];
        Drift = Functions[0].DerivativeAlong(OwnVariables, Field);
        foreach (var input in problem.Subsystem.Inputs)
        {
            var gains = scaled.ToScaled(enclosure.Equations.GainsOf(input.Variable));
            var largest = gains.Max(gain => gain.LargestCoefficient());
            var scaledGains = gains.Select(gain => gain.Map(term => term.Coefficient / largest));
            _inputs[input.Variable] = (Rate / largest, [.. scaledGains]);
        }
    }

    public LocalProblem Problem { get; }

    public ImmutableArray<Offer> Members { get; }

    public Enclosure Enclosure { get; }

    public ScaledEquations Scaled { get; }

    public Coordinates Coordinates => Scaled.Coordinates;

    public bool HasChannels => !Scaled.Constraints.IsEmpty;

    /// <summary>
    /// The part of dW_0/dt, as a multiple of W_0, that is kept for the residuals of a rounded equilibrium.
    /// </summary>
    public double Allowance { get; private set; }

    /// <summary>Whether this is one of a negotiation's many trials, which must be quick.</summary>
    public bool IsSteered => Members.Any(member => member.IsSteered);

    public ImmutableArray<int> OwnVariables { get; }

    public ImmutableArray<int> OtherVariables => Scaled.StateVariables[OwnVariables.Length..];

    /// <summary>W_j = V_j / level_j, by member.</summary>
    public ImmutableArray<Polynomial<double>> Functions { get; }

    /// <summary>The unit of rate: one unit of scaled time is 1 / Rate of the model's.</summary>
    public double Rate { get; }

    public double MinDecayRate { get; }

    /// <summary>
    /// The fastest rate that the subsystem has with its neighbours at rest, which does not change with the levels'
    /// ratios.
    /// </summary>
    public double OwnRate => Field
        .Select(rate => rate.Where(monomial => monomial.IsIn(OwnVariables.AsSpan())).LargestCoefficient())
        .Append(MinDecayRate)
        .Max();

    /// <summary>The rates of the own variables without control.</summary>
    public ImmutableArray<Polynomial<double>> Field { get; }

    /// <summary>dW_0/dt without control.</summary>
    public Polynomial<double> Drift { get; }

    /// <summary>
    /// The own variables with each neighbour's in turn, and with several neighbours' where one term joins them.
    /// </summary>
    public ImmutableArray<ImmutableArray<int>> Pairs => field.IsDefault ? field = FindPairs() : field;

    /// <summary>The largest degree in the states of an input's gain.</summary>
    public int GainDegree => GainMonomials.Select(monomial => monomial.Degree).DefaultIfEmpty().Max();

    private IEnumerable<Monomial> GainMonomials => _inputs.Values.SelectMany(input => input.Gains)
        .SelectMany(gain => gain.Terms, (_, term) => term.Monomial).Where(IsOfStates);

    private bool IsAdditive => !HasChannels && GainDegree == 0;

    /// <summary>As the other overload, and null too if the level sets are too wide for an enclosure.</summary>
    public static Neighbourhood? Of(LocalProblem problem) =>
        problem.Enclose(CancellationToken.None) is { Obstacles: [] } enclosure ? Of(problem, enclosure) : null;

    /// <summary>
    /// Null when some function does not confine its states, or the numbers leave the range of a double.
    /// </summary>
    public static Neighbourhood? Of(LocalProblem problem, Enclosure enclosure)
    {
        var members = problem.Members;
        var extents = new OrderedDictionary<int, double>();
        foreach (var member in members)
        {
            foreach (var state in member.Function.Variables())
            {
                var extent = Coordinates.Extent(member.Function, state, member.Level);
                extents[state] = Math.Min(extent, extents.GetValueOrDefault(state, extent));
            }
        }

        var gains = problem.Subsystem.Inputs.SelectMany(input => input.Gains);
        if (!problem.Own.Function.Variables().SequenceEqual(problem.Subsystem.States)
            || !extents.Values.All(double.IsNormal)
            || !problem.Subsystem.Dynamics.Concat(gains).All(rate => rate.Variables().All(extents.ContainsKey)))
        {
            return null;
        }

        var scaled = new ScaledEquations(enclosure.Equations, problem.Subsystem.States, extents, enclosure.Reaches);
        var neighbourhood = new Neighbourhood(problem, enclosure, scaled);
        var isFinite = neighbourhood.Functions.Append(neighbourhood.Drift)
            .All(p => double.IsFinite(p.LargestCoefficient()));
        return isFinite ? neighbourhood : null;
    }

    /// <summary>The size, in the model's units, of a scaled input of 1; infinite for one that has no effect.</summary>
    public double InputUnit(Input input) => _inputs[input.Variable].Unit;

    /// <summary>What a scaled input of 1 adds to the rate of each own variable.</summary>
    public ImmutableArray<Polynomial<double>> GainsOf(Input input) => _inputs[input.Variable].Gains;

    /// <summary>Sets the <see cref="Allowance"/>. False if no allowance covers the residuals.</summary>
    public bool AllowForResiduals(DefinitenessProof positive)
    {
        // The laws' bounds are not known yet, but what they add to the residuals is many orders below this share of the
        // rates.
        const double ForLaws = 1e-12;
        if (!Problem.Subsystem.IsRounded)
        {
            return true;
        }

        var (function, level) = (Problem.Own.Function.ToExact(), Rational.FromDouble(Problem.Own.Level));
        var residuals = Enclosure.Equations.Residuals(_ => 0);
        var least = Rounding.Allowance(function, positive.Floor, residuals, level, Rounding.Floor);
        Allowance = (RoundingRoom * (least?.ToDouble() ?? double.PositiveInfinity) / Rate) + ForLaws;
        return double.IsFinite(Allowance);
    }

    /// <summary>
    /// The variables of the neighbours whose functions are quadratic and who enter dW_0/dt in quadratic terms only.
    /// </summary>
    public ImmutableArray<int> LinearlyCoupled()
    {
        var nonlinear = Drift.Where(monomial => monomial.Degree > 2);
        var inGains = GainMonomials.SelectMany(monomial => monomial.Factors.ToArray());
        var general = Functions.Where((function, j) => j == 0 || function.Degree > 2).Append(nonlinear)
            .SelectMany(polynomial => polynomial.Variables()).Concat(inGains)
            .Except(OwnVariables).ToHashSet();
        return
        [
            .. Functions.Skip(1)
                .Select(function => function.Variables())
                .Where(variables => !general.Overlaps(variables))
                .SelectMany(variables => variables).Except(OwnVariables),
        ];
    }

    /// <summary>
    /// Whether the problem is the same with the own variables negated, alone or with all others. The mean of a law and
    /// its mirror image is then as good as the law, so even terms gain nothing.
    /// </summary>
    public bool IsMirrorSymmetric()
    {
        var terms = Functions.Append(Drift).SelectMany(polynomial => polynomial.Terms);
        var monomials = terms.Select(term => term.Monomial).ToArray();
        var isEven = monomials.All(monomial => monomial.Degree % 2 == 0);
        return IsAdditive
            && (isEven || monomials.All(monomial => OwnVariables.Sum(monomial.PowerOf) % 2 == 0));
    }

    /// <summary>
    /// Whether neighbours only vary the coefficients of its equations, linearly, and have quadratic functions of states
    /// of their own. Star blocks then do about as well as the whole neighbourhood's.
    /// </summary>
    public bool IsBilinear() =>
        Members.Length > 1
        && IsAdditive
        && Functions.Skip(1).All(function => function.Degree == 2 && !function.Variables().Any(OwnVariables.Contains))
        && Drift.Terms.All(term => OwnVariables.Sum(term.Monomial.PowerOf) >= Math.Max(2, term.Monomial.Degree - 1));

    /// <summary>The same problem with each term replaced by its tangent.</summary>
    public Neighbourhood? WithTangents() =>
        Problem.Subsystem.Forms.IsEmpty ? this : Of(Problem with { Subsystem = Problem.Subsystem.WithTangents() });

    /// <summary>The same subsystem with its neighbours at rest.</summary>
    public Neighbourhood? Alone() => Of(Problem with { Subsystem = Problem.Subsystem.Isolated(), Neighbours = [] });

    private bool IsOfStates(Monomial monomial) =>
        monomial.Degree == 0 || monomial.Factors[^1] < Scaled.StateVariables.Length;

    private ImmutableArray<ImmutableArray<int>> FindPairs()
    {
        var variables = Functions.Select(function => function.Variables()).ToArray();
        List<ImmutableArray<int>> groups = [OwnVariables];
        void Cover(Monomial monomial)
        {
            if (!groups.Exists(group => monomial.IsIn(group.AsSpan())))
            {
                var factors = monomial.Factors.ToArray();
                var owners = factors.Select(variable => variables.First(owned => owned.Contains(variable)));
                Add(owners.SelectMany(owned => owned));
            }
        }

        void Add(IEnumerable<int> others)
        {
            ImmutableArray<int> group = [.. OwnVariables.Union(others)];
            if (!groups.Exists(larger => group.All(larger.Contains)))
            {
                groups.RemoveAll(smaller => smaller.All(group.Contains));
                groups.Add(group);
            }
        }

        Array.ForEach(variables, owned => Add(owned));
        var polynomials = Scaled.Constraints.Prepend(Drift);
        var monomials = polynomials.SelectMany(polynomial => polynomial.Terms, (_, term) => term.Monomial);
        foreach (var monomial in monomials.Where(IsOfStates).Concat(GainMonomials))
        {
            Cover(monomial);
        }

        return [.. groups];
    }
}
