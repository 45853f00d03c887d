using ActorControl.Algebra;
using ActorControl.Models.Expressions;

namespace ActorControl.Models;

/// <summary>The limits on one state, with the equilibrium that they surround.</summary>
internal readonly record struct StateLimit(Limits Limits, double Equilibrium)
{
    /// <summary>The largest deviation that is within the limits on both sides; null for any.</summary>
    public Rational? Room => Limits.RoomAround(Equilibrium);
}

/// <summary>
/// All that one subsystem knows of the model. States are numbered across the whole network, and everything is in
/// deviations from the equilibrium. With v for the inputs' deviations, its k-th state moves at the rate
/// <code>
/// Dynamics[k] + Σ_inputs gain_k·v + Σ_terms weight_k·(φ − φ(0)) + Σ_gain terms weight_k·φ·v + error_k.
/// </code>
/// </summary>
internal sealed record Subsystem
{
    public required int Index { get; init; }

    public required string Name { get; init; }

    /// <summary>Its states in ascending order. An overlapping subsystem shares some of them.</summary>
    public required ImmutableArray<int> States { get; init; }

    /// <summary>The name of each of <see cref="States"/>.</summary>
    public required ImmutableArray<string> StateNames { get; init; }

    /// <summary>
    /// The polynomial part of the rate of each of <see cref="States"/>, interactions included, with no constant term.
    /// </summary>
    public ImmutableArray<Polynomial<Rational>> Dynamics { get; init; } = [];

    /// <summary>The parts of its equations that are not polynomials.</summary>
    public ImmutableArray<NonlinearTerm> Terms { get; init; } = [];

    /// <summary>
    /// For each state, a bound on what rounding left out: the equilibrium's residual, and the last digits of irrational
    /// coefficients. It is a polynomial in the magnitudes of the deviations. Empty if nothing was left out.
    /// </summary>
    public ImmutableArray<Polynomial<Rational>> Errors { get; init; } = [];

    /// <summary>
    /// The forms whose reach a proof must bound: its own states, and all that terms and errors use. Empty in a plain
    /// model.
    /// </summary>
    public ImmutableArray<LinearForm> Forms { get; init; } = [];

    /// <summary>The limits on each of <see cref="States"/>. Empty in a plain model.</summary>
    public ImmutableArray<StateLimit> StateLimits { get; init; } = [];

    /// <summary>
    /// A positive magnitude for each of <see cref="States"/>, for when the equations alone set no scale.
    /// </summary>
    public ImmutableArray<double> TypicalSizes { get; init; } = [];

    /// <summary>Its inputs, by ascending variable.</summary>
    public required ImmutableArray<Input> Inputs { get; init; }

    /// <summary>The shape of the Lyapunov function, if the user gave one.</summary>
    public Polynomial<Rational>? GivenLyapunov { get; init; }

    /// <summary>Every owner of a state that appears in its equations and is not its own, in ascending order.</summary>
    public ImmutableArray<int> Neighbours { get; init; } = [];

    /// <summary>The subsystems that have this one as a neighbour, in ascending order.</summary>
    public ImmutableArray<int> Dependents { get; init; } = [];

    /// <summary>
    /// Whether rounding leaves something out of its equations, so that a proof holds only above a floor.
    /// </summary>
    public bool IsRounded => !Errors.IsEmpty || Terms.Any(term => term.Weights.Any(weight => !weight.IsExact));

    /// <summary>Whether a proof about it must know how far the states go, and so can never be global.</summary>
    public bool NeedsReaches =>
        !Terms.IsEmpty || Errors.Any(error => error.Degree > 0) || StateLimits.Any(limit => !limit.Limits.IsNone);

    public Input InputOf(int variable) => Inputs.First(input => input.Variable == variable);

    /// <summary>The polynomial part of an input's gain in each equation.</summary>
    public ImmutableArray<Polynomial<Rational>> GainsOf(Input input) =>
        input.IsNamed
            ? input.Gains
            : [.. States.Select(state => (Polynomial<Rational>)(Rational)(state == input.Variable ? 1 : 0))];

    /// <summary>The position among <see cref="Forms"/> of a state that is one of them.</summary>
    public int FormOf(int state) =>
        Forms.Select(form => form.Value).ToList().IndexOf(Polynomial<Rational>.Variable(state));

    /// <summary>The polynomial part with every other state at its equilibrium.</summary>
    public ImmutableArray<Polynomial<Rational>> IsolatedDynamics() => [.. Dynamics.Select(OwnPart)];

    /// <summary>The same subsystem with every other state at its equilibrium.</summary>
    public Subsystem Isolated() => this with
    {
        Dynamics = IsolatedDynamics(),
        Errors = [.. Errors.Select(OwnPart)],
        Forms = [.. Forms.Select(form => form with { Value = OwnPart(form.Value) })],
        Inputs = [.. Inputs.Select(input => input with { Gains = [.. input.Gains.Select(OwnPart)] })],
    };

    /// <summary>
    /// The same equations with the states in the order of their names, for a search whose path must not depend on the
    /// order of the file. <see cref="States"/> no longer ascends, so no check may be given this.
    /// </summary>
    public Subsystem InNameOrder()
    {
        int[] order = [.. Enumerable.Range(0, States.Length).OrderBy(k => StateNames[k], StringComparer.Ordinal)];
        ImmutableArray<T> Sorted<T>(ImmutableArray<T> byState) =>
            byState.IsEmpty ? [] : [.. order.Select(k => byState[k])];
        return order.Index().All(place => place.Index == place.Item) ? this : this with
        {
            States = Sorted(States),
            StateNames = Sorted(StateNames),
            Dynamics = Sorted(Dynamics),
            Errors = Sorted(Errors),
            StateLimits = Sorted(StateLimits),
            TypicalSizes = Sorted(TypicalSizes),
            Terms = [.. Terms.Select(term => term with { Weights = Sorted(term.Weights) })],
            Inputs = [.. Inputs.Select(input => input with { Gains = Sorted(input.Gains) })],
        };
    }

    /// <summary>
    /// The subsystem with each term replaced by its tangent, and no limits or errors. It guides searches, and proves
    /// nothing.
    /// </summary>
    public Subsystem WithTangents()
    {
        if (Forms.IsEmpty)
        {
            return this;
        }

        var origin = new double[Forms.Length];
        static Rational Finite(double value) => double.IsFinite(value) ? Rational.FromDouble(value) : 0;
        Polynomial<Rational> Tangent(NonlinearTerm term) => term.Input is not null
            ? Finite(term.Function.ValueAt(origin))
            : Polynomial<Rational>.Sum(term.Function.Gradient(origin)
                .SelectMany(slope => (Finite(slope.Value) * Forms[slope.Key].Value).Terms));

        var tangents = Terms.ToLookup(term => term.Input, term => (term.Weights, Value: Tangent(term)));
        ImmutableArray<Polynomial<Rational>> Added(ImmutableArray<Polynomial<Rational>> parts, int? input)
        {
            Polynomial<Rational> WithTangents(Polynomial<Rational> part, int k) =>
                tangents[input].Aggregate(part, (sum, term) => sum + (term.Weights[k].Middle * term.Value));
            return [.. parts.Select(WithTangents)];
        }

        return this with
        {
            Dynamics = Added(Dynamics, input: null),
            Inputs = [.. Inputs.Select(input => input with { Gains = Added(input.Gains, input.Variable) })],
            Terms = [],
            Errors = [],
            Forms = [],
            StateLimits = [],
        };
    }

    private Polynomial<Rational> OwnPart(Polynomial<Rational> polynomial) =>
        polynomial.Where(monomial => monomial.IsIn(States.AsSpan()));
}
