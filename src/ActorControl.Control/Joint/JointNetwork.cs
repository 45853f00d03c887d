using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Enclosures;
using ActorControl.Models;
using ActorControl.Models.Derivation;
using ActorControl.Optimization.Lmi;

namespace ActorControl.Control.Joint;

/// <summary>An input that a joint design may use.</summary>
/// <param name="Input">The input.</param>
/// <param name="States">Its subsystem's states, which are all that its law may read.</param>
/// <param name="Clique">A clique that has those.</param>
/// <param name="Gains">The polynomial part of its gain in each equation that it enters.</param>
internal sealed record JointInput(
    Input Input, ImmutableArray<int> States, int Clique, ImmutableArray<(int State, Polynomial<double> Gain)> Gains);

/// <summary>
/// One summand of a term that a sector encloses: its slope by one form, or its value as an input's gain.
/// </summary>
/// <param name="Term">The term's position.</param>
/// <param name="Position">The summand's position among the term's sectors.</param>
/// <param name="Form">The form that it multiplies, unless it is a gain.</param>
/// <param name="Input">The position among the usable inputs of the one that it multiplies, if it is a gain.</param>
/// <param name="Weights">Its factor in each equation that has it.</param>
internal sealed record JointChannel(
    int Term, int Position, int? Form, int? Input, ImmutableArray<(int State, double Weight)> Weights);

/// <summary>The whole network in floating point, as the search for a joint design sees it.</summary>
internal sealed class JointNetwork
{
    /// <summary>
    /// The share of its typical size that each state has room for, so that the proved set is never flat.
    /// </summary>
    private const double LeastShare = 3e-3;

    public JointNetwork(NetworkModel model, Subsystem whole, ImmutableArray<double> start)
    {
        (Model, Whole, Start) = (model, whole, start);
        Rates = [.. whole.Dynamics.Select(Polynomial.ToDouble)];
        Forms = [.. whole.Forms.Select(form => form.Value.ToDouble())];
        Cliques = ChordalCover.Of(Start.Length <= JointSize.MaxDenseStates ? [whole.States] : Couplings());
        FormCliques = [.. Forms.Select((form, k) => IsError(k) ? 0 : CliqueWith(form.Variables()))];
        Rooms = [.. Forms.Select((form, k) => IsError(k) ? double.PositiveInfinity : RoomOf(form))];
        Sizes = SizesOf(model);
        Inputs = [.. model.Subsystems.SelectMany(subsystem => subsystem.Inputs, InputOf).Where(IsUsable)];
        Channels = [.. whole.Terms.SelectMany(ChannelsOf).Where(channel => !channel.Weights.IsEmpty)];

        var arguments = whole.Terms.SelectMany(term => term.Arguments, (_, argument) => argument.Form)
            .Where(form => !IsError(form));
        var limited = Enumerable.Range(0, Forms.Length).Where(form => double.IsFinite(Rooms[form]));
        PolynomialStates = PolynomialStatesOf(Rates.Concat(Inputs.SelectMany(GainsTimesState)));
        BoundedForms = [.. arguments.Concat(limited).Concat(PolynomialStates.Select(whole.FormOf)).Distinct().Order()];
        StartMeans = [.. whole.Terms.Select(StartMeanOf)];
        Pushes = model.Margins.Tolerances.IsEmpty ? [] : ParameterPushes.Of(this);
    }

    public NetworkModel Model { get; }

    /// <summary>The exact equations.</summary>
    public Subsystem Whole { get; }

    public ImmutableArray<double> Start { get; }

    /// <summary>The polynomial part of each rate.</summary>
    public ImmutableArray<Polynomial<double>> Rates { get; }

    public ImmutableArray<Polynomial<double>> Forms { get; }

    /// <summary>The pattern of V, which is a sum of one quadratic form on each.</summary>
    public ImmutableArray<Clique> Cliques { get; }

    /// <summary>For each form, a clique that has its states.</summary>
    public ImmutableArray<int> FormCliques { get; }

    /// <summary>For each form, the most that its limit lets it reach.</summary>
    public ImmutableArray<double> Rooms { get; }

    /// <summary>A magnitude for each state.</summary>
    public ImmutableArray<double> Sizes { get; }

    public ImmutableArray<JointInput> Inputs { get; }

    public ImmutableArray<JointChannel> Channels { get; }

    /// <summary>The states in the terms above degree 1 of the closed loop's polynomial part.</summary>
    public ImmutableArray<int> PolynomialStates { get; }

    /// <summary>The forms whose reach matters to the equations or to a limit.</summary>
    public ImmutableArray<int> BoundedForms { get; }

    /// <summary>For each term that V may integrate, bounds on that integral at the start; otherwise null.</summary>
    public ImmutableArray<Sector?> StartMeans { get; }

    /// <summary>The errors of the parameters that move the equilibrium.</summary>
    public ImmutableArray<int> Pushes { get; }

    /// <summary>The degree of the closed loop's polynomial part.</summary>
    public int Degree => Rates.Concat(Inputs.SelectMany(GainsTimesState)).Max(rate => rate.Degree);

    public bool IsAtRest => Start.All(deviation => deviation == 0);

    /// <summary>
    /// How far along its own axis the proved set must reach. At rest, min-level says how large it is.
    /// </summary>
    public double LeastExtent(int state) =>
        Sizes[state] * (IsAtRest ? Math.Sqrt(Model.Design.MinLevel.ToDouble()) : LeastShare);

    /// <summary>Whether the form is a parameter's error, whose reach is its tolerance.</summary>
    public bool IsError(int form) => Model.ToleranceOf(form) is not null;

    /// <summary>A magnitude for a form in the states, from given sizes of those or else the typical ones.</summary>
    public double SizeOf(int form, IReadOnlyList<double>? sizes = null) => IsError(form)
        ? 0
        : Forms[form].Terms.Sum(term => Math.Abs(term.Coefficient) * (sizes ?? Sizes)[term.Monomial.Factors[0]]);

    /// <summary>The reaches with those of the errors set to some tolerances.</summary>
    public ImmutableArray<double> Within(Margins margins, IEnumerable<double> reaches) =>
        [.. reaches.Select(
            (reach, form) => Model.ToleranceOf(form) is { } k ? margins.Tolerances[k].Spread.RoundUp() : reach)];

    public int CliqueWith(ImmutableArray<int> states) =>
        Cliques.TakeWhile(clique => !states.All(clique.Variables.Contains)).Count();

    private static ImmutableArray<int> PolynomialStatesOf(IEnumerable<Polynomial<double>> rates) =>
        [.. rates.SelectMany(rate => rate.Where(monomial => monomial.Degree > 1).Variables()).Distinct().Order()];

    private static IEnumerable<Polynomial<double>> GainsTimesState(JointInput input) =>
        input.Gains.SelectMany(_ => input.States, (gain, state) => gain.Gain * Polynomial.Variable(state));

    private IEnumerable<IEnumerable<int>> Couplings() =>
        Forms.Where((_, k) => !IsError(k)).Select(form => (IEnumerable<int>)form.Variables())
            .Concat(JointSize.Couplings(Model));

    private double RoomOf(Polynomial<double> form) =>
        form.Terms is [var only] && Whole.StateLimits[only.Monomial.Factors[0]].Room is { } room
            ? (1 - JointSettings.Margin) * room.ToDouble()
            : double.PositiveInfinity;

    private ImmutableArray<double> SizesOf(NetworkModel model)
    {
        var sizes = new double[Start.Length];
        foreach (var (state, typical) in model.Subsystems.SelectMany(
            subsystem => subsystem.States.Zip(subsystem.TypicalSizes)))
        {
            sizes[state] = Math.Max(Math.Abs(Start[state]), Math.Min(typical, Rooms[Whole.FormOf(state)]));
        }

        return [.. sizes];
    }

    private JointInput InputOf(Subsystem owner, Input declared)
    {
        var input = Whole.InputOf(declared.Variable);
        var gains = Whole.GainsOf(input).Index().Where(gain => !gain.Item.IsZero)
            .Select(gain => (gain.Index, gain.Item.ToDouble()));
        return new(input, owner.States, CliqueWith(owner.States), [.. gains]);
    }

    private bool IsUsable(JointInput input) =>
        input.Input.Limit is not { Sign: <= 0 }
            && (!input.Gains.IsEmpty || Whole.Terms.Any(term => term.Input == input.Input.Variable));

    private IEnumerable<JointChannel> ChannelsOf(NonlinearTerm term, int position)
    {
        ImmutableArray<(int, double)> weights =
            [.. term.Weights.Index().Where(weight => !weight.Item.IsZero)
                .Select(weight => (weight.Index, weight.Item.Middle.ToDouble()))];
        return term.Input is null
            ? term.Arguments.Select((argument, k) => new JointChannel(position, k, argument.Form, Input: null, weights))
            : Inputs.Index().Where(input => input.Item.Input.Variable == term.Input)
                .Select(input => new JointChannel(position, 0, Form: null, input.Index, weights));
    }

    private Sector? StartMeanOf(NonlinearTerm term)
    {
        if (!Integrands.CanIntegrate(Whole, term))
        {
            return null;
        }

        var end = Forms[term.Arguments[0].Form].Evaluate(state => Start[state]);
        return end == 0 ? new Sector(0, 0) : SectorSearch.MeanUpTo(term, end);
    }
}
