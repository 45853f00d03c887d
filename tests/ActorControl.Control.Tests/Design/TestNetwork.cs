using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Control.Design;
using ActorControl.Control.Lyapunov;
using ActorControl.Models;

namespace ActorControl.Control.Tests.Design;

/// <summary>Designs a network by calling the plain functions in turn, with no protocol in between.</summary>
internal sealed class TestNetwork
{
    private readonly OfferFamily[] _families;

    public TestNetwork(NetworkModel model)
    {
        Model = model;
        var start = model.InitialDeviations();
        _families =
        [
            .. model.Subsystems.Select(subsystem => OfferFamily.Measure(
                subsystem,
                LyapunovSearch.Find(subsystem, model.Design, CancellationToken.None).Lyapunov,
                [.. subsystem.States.Select(state => start[state])],
                model.Design)),
        ];
    }

    public NetworkModel Model { get; }

    public static TestNetwork Case(string name, params string[] overrides) =>
        new(ModelReader.Load(Path.Combine(AppContext.BaseDirectory, "cases", "networks", name + ".json"), overrides));

    public static TestNetwork Text(string text, params string[] overrides) =>
        new(ModelReader.Parse(text, "test.conf", overrides));

    public LocalProblem[] Problems(IReadOnlyList<Steering>? steering = null)
    {
        var offers = _families.Select((family, i) => family.Offer(steering?[i] ?? Steering.None)).ToArray();
        return [.. Model.Subsystems.Select(
            s => new LocalProblem(s, offers[s.Index], [.. s.Neighbours.Select(j => offers[j])], Model.Design))];
    }

    public LocalOutcome[] Solve(IReadOnlyList<Steering>? steering = null) =>
        [.. Problems(steering).Select(problem => LocalDesigner.Design(problem, CancellationToken.None))];

    /// <summary>Every round of a negotiation, the unsteered one first.</summary>
    public IEnumerable<LocalOutcome[]> Rounds()
    {
        var negotiation = new GradientPolicy().Begin(Model.Design.MaxRounds);
        IReadOnlyList<Steering>? steering = [.. _families.Select(_ => Steering.None)];
        for (var round = 0; round <= Model.Design.MaxRounds && steering is not null; round++)
        {
            var outcomes = Solve(steering);
            yield return outcomes;
            steering = negotiation.Next([.. _families.Zip(outcomes, (family, outcome) => family.Report(outcome))]);
        }
    }

    public NetworkDesign Assemble(LocalOutcome[] outcomes)
    {
        ImmutableArray<SubsystemDesign> entries = [.. outcomes.Select(outcome => outcome.Design)];
        return NetworkDesign.Empty(Model) with
        {
            Subsystems = entries,
            TotalEffort = entries.Sum(entry => entry.Effort),
            Decay = ComparisonMatrix.ProveHurwitz(
                [.. entries.Select(entry => entry.Row)], [.. entries.Select(entry => entry.Level)]),
        };
    }

    /// <summary>The cheapest valid round under the negotiated policy, and the only round under the others.</summary>
    public NetworkDesign Design() => Assemble(Model.Design.Policy == Policy.Negotiated
        ? Rounds().MinBy(round =>
            round.Sum(outcome => outcome.Design.Failure is null ? outcome.Design.Effort : double.PositiveInfinity))!
        : Solve());

    public Verdict Check(NetworkDesign design) =>
        DesignChecker.Check(Model, design, new ParallelOptions { MaxDegreeOfParallelism = 1 });
}
