using ActorControl.Models;

namespace ActorControl.Protocol.Exploration;

/// <summary>
/// Runs the production roles under many schedules in virtual time. It checks safety at every step, progress once faults
/// stop, and that the result is the same as without faults.
/// </summary>
public static class Explorer
{
    private const int SchedulesPerThreadAndBatch = 16;

    /// <summary>Tries seeded schedules until one breaks a promise, and then shrinks that one.</summary>
    /// <param name="model">The network, with its policy and disturbances.</param>
    /// <param name="options">The settings.</param>
    /// <param name="progress">Is told the number of schedules done.</param>
    /// <param name="cancellation">Stops the exploration.</param>
    public static ExplorationResult Explore(
        NetworkModel model,
        ExplorationOptions options,
        IProgress<int>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Schedules);
        var scenario = new Scenario(model, options, cancellation);
        var tally = new Tally(scenario);
        if (scenario.Reference.Violation is not null)
        {
            return tally.Result(Narrate(scenario, scenario.Reference, schedule: 0, scenario.Reference.Schedule));
        }

        while (tally.Schedules < options.Schedules)
        {
            var first = tally.Schedules;
            var largestBatch = (long)SchedulesPerThreadAndBatch * options.Threads;
            var batch = new Outcome[Math.Min(options.Schedules - first, largestBatch)];
            void RunOne(int offset) => batch[offset] = RunSeeded(scenario, options, first + offset);
            Parallel.For(0, batch.Length, scenario.Parallel, RunOne);
            foreach (var outcome in batch)
            {
                tally.Add(outcome);
                if (outcome.Violation is { } violation)
                {
                    var shrunk = Shrinker.Shrink(
                        outcome.Schedule, schedule => scenario.Replay(schedule).Violation?.Kind == violation.Kind);
                    return tally.Result(Narrate(scenario, outcome, tally.Schedules, shrunk));
                }
            }

            progress?.Report(tally.Schedules);
        }

        return tally.Result(violation: null);
    }

    /// <summary>Repeats one saved schedule exactly.</summary>
    /// <param name="model">The model that the schedule was found for.</param>
    /// <param name="trace">The text of <see cref="Violation.Trace"/>.</param>
    /// <param name="sourceName">The name of its file, for errors.</param>
    /// <param name="options">
    /// The regions, policy and variant of the exploration. The trace replaces the other settings.
    /// </param>
    /// <param name="cancellation">Stops the replay.</param>
    /// <exception cref="InputException">The trace is malformed, or belongs to another model.</exception>
    public static ExplorationResult Replay(
        NetworkModel model,
        string trace,
        string sourceName,
        ExplorationOptions options,
        CancellationToken cancellation = default)
    {
        var schedule = TraceFile.Read(trace, sourceName, model, options);
        var scenario = new Scenario(model, options, cancellation);
        var outcome = scenario.Replay(schedule);
        var tally = new Tally(scenario);
        tally.Add(outcome);
        return tally.Result(outcome.Violation is null ? null : Narrate(scenario, outcome, schedule: 0, schedule));
    }

    /// <summary>Every four schedules cover both kinds of order with both kinds of scheduler.</summary>
    private static Outcome RunSeeded(Scenario scenario, ExplorationOptions options, int index)
    {
        var orders = options.Orders != MessageOrders.Both
            ? options.Orders
            : index % 2 == 0 ? MessageOrders.Akka : MessageOrders.Harsh;
        var random = new Random(Scramble(options.Seed, index));
        var steps = scenario.Reference.Steps;
        IOrder order = index / 2 % 2 == 0
            ? new RandomOrder(random, steps)
            : new PriorityOrder(random, steps, scenario.Request);
        return scenario.Run(orders, order, new RandomFaults(random, steps, scenario.Size));
    }

    /// <summary>Neighbouring seeds give <see cref="Random"/> related sequences, so they are spread out first.</summary>
    private static int Scramble(int seed, int index)
    {
        const ulong GoldenRatio = 0x9E3779B97F4A7C15;
        var bits = (((ulong)(uint)seed << 32) | (uint)index) * GoldenRatio;
        return (int)(((bits ^ (bits >> 32)) * GoldenRatio) >> 33);
    }

    private static Violation Narrate(Scenario scenario, Outcome found, int schedule, Schedule shrunk)
    {
        var story = new Story(scenario.Request.Model.SubsystemNames);
        var violation = scenario.Replay(shrunk, story).Violation ?? found.Violation!;
        return violation with
        {
            Schedule = schedule,
            Deviations = shrunk.Deviations.Count,
            DeviationsBeforeShrinking = found.Schedule.Deviations.Count,
            Story = story.Lines(),
            Trace = TraceFile.Write(shrunk, violation, scenario.Original, scenario.Options),
        };
    }

    private sealed class Tally(Scenario scenario)
    {
        private readonly long[] _faults = new long[Enum.GetValues<DeviationKind>().Length];
        private long _steps;

        public int Schedules { get; private set; }

        public void Add(Outcome outcome)
        {
            Schedules++;
            _steps += outcome.Steps;
            foreach (var deviation in outcome.Schedule.Deviations)
            {
                _faults[(int)deviation.Kind]++;
            }
        }

        public ExplorationResult Result(Violation? violation) => new()
        {
            Schedules = Schedules,
            Steps = _steps,
            DistinctSolves = scenario.Jobs.DistinctSolves,
            Faults = Enum.GetValues<DeviationKind>().Where(kind => kind != DeviationKind.Delay)
                .ToImmutableSortedDictionary(TraceFile.NameOf, kind => _faults[(int)kind], StringComparer.Ordinal),
            Violation = violation,
        };
    }
}
