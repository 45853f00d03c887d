using ActorControl.Algebra;

namespace ActorControl.Models.Derivation;

/// <summary>
/// Gives each state a magnitude that changes with its units. A disturbed state has the size of its disturbance, and
/// sizes spread from there through the equations. They only choose scales: no proof depends on them.
/// </summary>
internal sealed class TypicalSizes
{
    // Beyond these, even low powers of a size leave a double's range.
    private const double SmallestUsable = 1e-100;
    private const double LargestUsable = 1e100;

    // A deviation below this share of the equilibrium is rounding.
    private const double RoundingShare = 1e-12;

    /// <summary>How far sizes may shrink or grow along a chain of subsystems, after the first link.</summary>
    private const double Drift = 1e3;

    /// <summary>With fewer integrators in a subsystem, the sizes that they hand down cannot be far off.</summary>
    private const int LongChain = 3;

    private readonly NetworkModel _model;
    private readonly Polynomial<double>[] _equations;
    private readonly int[] _owners;
    private readonly double[] _sizes;
    private readonly double[] _anchors;
    private readonly List<int> _sized = [];

    private TypicalSizes(NetworkModel model)
    {
        var count = model.StateNames.Length;
        (_model, _equations, _owners) = (model, new Polynomial<double>[count], new int[count]);
        (_sizes, _anchors) = (new double[count], new double[count]);
        foreach (var subsystem in model.Subsystems)
        {
            foreach (var state in subsystem.States)
            {
                _owners[state] = subsystem.Index;
            }
        }
    }

    /// <summary>The size of each state. One that nothing reaches has the size of its equilibrium, or else 1.</summary>
    public static double[] Of(NetworkModel model)
    {
        var sizes = new TypicalSizes(model);
        sizes.Seed();
        if (sizes._sized.Count > 0 && sizes._sized.Count < model.StateNames.Length)
        {
            sizes.Spread();
            sizes.BalanceChains();
        }

        static double OrDefault(double size, double rest) =>
            size > 0 ? size : IsUsable(Math.Abs(rest)) ? Math.Abs(rest) : 1;
        return [.. sizes._sizes.Zip(model.Equilibrium, OrDefault)];
    }

    private static bool IsUsable(double size) => size is > SmallestUsable and < LargestUsable;

    private void Seed()
    {
        var seeds = _model.InitialDeviations().Select(Math.Abs).ToArray();
        foreach (var (state, jump) in _model.Disturbances.SelectMany(disturbance => disturbance.Add))
        {
            seeds[state] = Math.Max(seeds[state], Math.Abs(jump));
        }

        // A start at an equilibrium that no double represents leaves a deviation that is only rounding.
        bool IsDeviation((int Index, double Item) seed) =>
            seed.Item > RoundingShare * Math.Abs(_model.Equilibrium[seed.Index]);
        foreach (var (state, seed) in seeds.Index().Where(IsDeviation))
        {
            Assign(state, seed, source: state);
        }
    }

    private void Spread()
    {
        foreach (var subsystem in _model.Subsystems)
        {
            foreach (var (state, equation) in subsystem.States.Zip(subsystem.WithTangents().Dynamics))
            {
                _equations[state] = equation.Map(term => Math.Abs(term.Coefficient.ToDouble()));
            }
        }

        var rates = Rates();
        var drives = Drives();
        var termsDriving = drives.SelectMany(source => source).ToLookup(drive => drive.State, drive => drive.Term);
        void Follow(int source, bool mayCross)
        {
            bool IsOpen(int state) => _sizes[state] == 0 && (mayCross || _owners[state] == _owners[source]);
            foreach (var (state, _) in drives[source].Where(drive => IsOpen(drive.State)))
            {
                Assign(state, termsDriving[state].Max(term => Induced(state, term, rates[state])), source);
            }
        }

        // The disturbed subsystems come first, so that a neighbour is sized by whichever of their states drives it
        // most.
        for (var next = 0; next < _sized.Count; next++)
        {
            Follow(_sized[next], mayCross: false);
        }

        for (int downstream = 0, upstream = 0; upstream < _sized.Count;)
        {
            if (downstream < _sized.Count)
            {
                Follow(_sized[downstream++], mayCross: true);
            }
            else
            {
                // A state that nothing drives is as large as it must be to matter to one that it drives.
                var driven = _sized[upstream++];
                foreach (var (monomial, gain) in _equations[driven].Terms.TakeWhile(term => term.Monomial.Degree == 1))
                {
                    Assign(monomial.Factors[0], rates[driven] * _sizes[driven] / gain, driven);
                }
            }
        }
    }

    private void BalanceChains()
    {
        var chains = _model.Subsystems.Select(subsystem => subsystem.States).Where(states =>
            states.Length > LongChain
            && states.All(state => _sizes[state] > 0)
            && states.Count(state => LinearRate(state) == 0) >= LongChain);
        foreach (var states in chains)
        {
            LoopBalance.Raise(states, _equations, _sizes);
        }
    }

    /// <summary>
    /// For each state, the terms through which it drives another: those of lowest order that lack the other.
    /// </summary>
    private ILookup<int, (int State, Term<double> Term)> Drives() => (
        from state in Enumerable.Range(0, _equations.Length)
        let terms = _equations[state].Terms.Where(term => term.Monomial.PowerOf(state) == 0).ToList()
        from term in terms.TakeWhile(term => term.Monomial.Degree == terms[0].Monomial.Degree)
        from source in term.Monomial.Factors.ToArray().Distinct()
        select (source, state, term)).ToLookup(drive => drive.source, drive => (drive.state, drive.term));

    /// <summary>
    /// The size at which the state's own response balances a driving term; 0 while a factor has no size.
    /// </summary>
    private double Induced(int state, Term<double> term, double rate)
    {
        var drive = term.Coefficient;
        foreach (var factor in term.Monomial.Factors)
        {
            drive *= _sizes[factor];
        }

        if (drive == 0 || LinearRate(state) > 0)
        {
            return drive / rate;
        }

        var (power, gain) = _equations[state].Terms.FirstOrDefault(own => own.Monomial.IsIn([state]));
        return gain > 0 ? Math.Pow(drive / gain, 1.0 / power.Degree) : drive / rate;
    }

    /// <summary>
    /// How fast each state responds: by its own linear terms, or else as its subsystem's fastest, or else once in the
    /// run.
    /// </summary>
    private double[] Rates()
    {
        var own = Enumerable.Range(0, _equations.Length).Select(LinearRate).ToArray();
        var fastest = _model.Subsystems.Select(subsystem => subsystem.States.Max(state => own[state])).ToArray();
        double Rate(double rate, int state) =>
            rate > 0 ? rate : fastest[_owners[state]] is > 0 and var other ? other : 1 / _model.Simulation.Duration;
        return [.. own.Select(Rate)];
    }

    /// <summary>The largest of |a_ii| and √|a_ij·a_ji|, none of which depends on the states' units.</summary>
    private double LinearRate(int state) => _equations[state].Terms
        .TakeWhile(term => term.Monomial.Degree == 1)
        .Select(term => Math.Sqrt(term.Coefficient * _equations[term.Monomial.Factors[0]][Monomial.Of(state)]))
        .DefaultIfEmpty().Max();

    private void Assign(int state, double size, int source)
    {
        if (_sizes[state] > 0 || !IsUsable(size))
        {
            return;
        }

        // The anchor is the size at which the disturbance first entered another subsystem.
        var (anchor, crosses) = (_anchors[source], _owners[state] != _owners[source]);
        _sizes[state] = crosses && anchor > 0 ? Math.Clamp(size, anchor / Drift, anchor * Drift) : size;
        _anchors[state] = crosses && anchor == 0 ? size : anchor;
        _sized.Add(state);
    }
}
