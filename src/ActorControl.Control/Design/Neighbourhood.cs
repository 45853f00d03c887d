using ActorControl.Algebra;

namespace ActorControl.Control.Design;

/// <summary>
/// A local problem in natural units: each state is scaled by its extent, each function by its level, so that the
/// domain is W_j ≤ 1, and time by the subsystem's fastest rate. Member 0 is the subsystem itself.
/// </summary>
internal sealed class Neighbourhood
{
    private Neighbourhood(LocalProblem problem, ImmutableArray<Offer> members, Coordinates coordinates)
    {
        (Problem, Members, Coordinates) = (problem, members, coordinates);
        var subsystem = problem.Subsystem;
        OwnVariables = coordinates.Variables[..subsystem.States.Length];
        Functions = [.. members.Select(member => coordinates.ToScaled(member.Function, 1 / member.Level))];

        var field = subsystem.Dynamics.Zip(subsystem.States, (rate, state) => coordinates.RateToScaled(rate.ToDouble(), state)).ToArray();
        var minDecayRate = problem.Options.MinDecayRate.ToDouble();
        Rate = Math.Max(minDecayRate, field.Max(rate => rate.LargestCoefficient()));
        MinDecayRate = minDecayRate / Rate;
        Field = [.. field.Select(rate => 1 / Rate * rate)];
        Drift = Functions[0].DerivativeAlong(OwnVariables, Field);
    }

    public LocalProblem Problem { get; }

    public ImmutableArray<Offer> Members { get; }

    public Coordinates Coordinates { get; }

    /// <summary>Whether this is one of a negotiation's many trials, which must be quick.</summary>
    public bool IsSteered => Members.Any(member => member.IsSteered);

    public ImmutableArray<int> OwnVariables { get; }

    public ImmutableArray<int> OtherVariables => Coordinates.Variables[OwnVariables.Length..];

    /// <summary>W_j = V_j / level_j, by member.</summary>
    public ImmutableArray<Polynomial<double>> Functions { get; }

    /// <summary>The unit of rate: one unit of scaled time is 1 / Rate of the model's.</summary>
    public double Rate { get; }

    public double MinDecayRate { get; }

    /// <summary>The rates of the own variables without control.</summary>
    public ImmutableArray<Polynomial<double>> Field { get; }

    /// <summary>dW_0/dt without control.</summary>
    public Polynomial<double> Drift { get; }

    /// <summary>The own variables with each neighbour's in turn, and with several neighbours' where one term joins them.</summary>
    public ImmutableArray<ImmutableArray<int>> Pairs => field.IsDefault ? field = FindPairs() : field;

    /// <summary>Null when some function does not confine its states, or the numbers leave the range of a double.</summary>
    public static Neighbourhood? Of(LocalProblem problem)
    {
        ImmutableArray<Offer> members = [problem.Own, .. problem.Neighbours];
        var extents = new OrderedDictionary<int, double>();
        foreach (var member in members)
        {
            foreach (var state in member.Function.Variables())
            {
                var extent = Coordinates.Extent(member.Function, state, member.Level);
                extents[state] = Math.Min(extent, extents.GetValueOrDefault(state, extent));
            }
        }

        if (!problem.Own.Function.Variables().SequenceEqual(problem.Subsystem.States)
            || !extents.Values.All(double.IsNormal)
            || !problem.Subsystem.Dynamics.All(rate => rate.Variables().All(extents.ContainsKey)))
        {
            return null;
        }

        var neighbourhood = new Neighbourhood(problem, members, new Coordinates([.. extents.Keys], [.. extents.Values]));
        return neighbourhood.Functions.Append(neighbourhood.Drift).All(p => double.IsFinite(p.LargestCoefficient())) ? neighbourhood : null;
    }

    /// <summary>The size, in the model's units, of a scaled input of 1 to the state.</summary>
    public double InputUnit(int state) => Rate * Coordinates.ScaleOf(state);

    /// <summary>The variables of the neighbours whose functions are quadratic and who enter dW_0/dt in quadratic terms only.</summary>
    public ImmutableArray<int> LinearlyCoupled()
    {
        var general = Functions.Where((function, j) => j == 0 || function.Degree > 2).Append(Drift.Where(monomial => monomial.Degree > 2))
            .SelectMany(polynomial => polynomial.Variables()).Except(OwnVariables).ToHashSet();
        return
        [
            .. Functions.Skip(1).Select(function => function.Variables()).Where(variables => !general.Overlaps(variables))
                .SelectMany(variables => variables).Except(OwnVariables),
        ];
    }

    /// <summary>
    /// Whether the problem is the same with the own variables negated, alone or with all others. The mean of a law and its
    /// mirror image is then as good as the law, so even terms gain nothing.
    /// </summary>
    public bool IsMirrorSymmetric()
    {
        var monomials = Functions.Append(Drift).SelectMany(polynomial => polynomial.Terms).Select(term => term.Monomial).ToArray();
        return monomials.All(monomial => monomial.Degree % 2 == 0) || monomials.All(monomial => OwnVariables.Sum(monomial.PowerOf) % 2 == 0);
    }

    /// <summary>
    /// Whether neighbours only vary the coefficients of its equations, linearly, and have quadratic functions of states of
    /// their own. Star blocks then do about as well as the whole neighbourhood's.
    /// </summary>
    public bool IsBilinear() =>
        Members.Length > 1
        && Functions.Skip(1).All(function => function.Degree == 2 && !function.Variables().Any(OwnVariables.Contains))
        && Drift.Terms.All(term => OwnVariables.Sum(term.Monomial.PowerOf) >= Math.Max(2, term.Monomial.Degree - 1));

    /// <summary>The same subsystem with its neighbours at rest.</summary>
    public Neighbourhood? Alone() =>
        Of(Problem with { Subsystem = Problem.Subsystem with { Dynamics = Problem.Subsystem.IsolatedDynamics() }, Neighbours = [] });

    private ImmutableArray<ImmutableArray<int>> FindPairs()
    {
        var variables = Functions.Select(function => function.Variables()).ToArray();
        List<ImmutableArray<int>> groups = [OwnVariables];
        void Cover(Monomial monomial)
        {
            if (!groups.Exists(group => monomial.IsIn(group.AsSpan())))
            {
                var owners = monomial.Factors.ToArray().Select(variable => variables.First(owned => owned.Contains(variable)));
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
        foreach (var term in Drift.Terms)
        {
            Cover(term.Monomial);
        }

        return [.. groups];
    }
}
