using ActorControl.Algebra;
using ActorControl.Models.Expressions;
using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>Reads the <c>design</c> and <c>simulation</c> sections, and checks each value's range.</summary>
internal sealed class OptionsReader(ExpressionReader reader, List<string> warnings)
{
    private static readonly string[] DesignKeys =
    [
        "policy", "coordinator", "lyapunov-degree", "control-degree", "max-control-degree", "min-decay-rate",
        "min-level", "max-rounds", "region-cap", "blocks", "sampled", "gain-tolerance", "max-floor",
    ];

    private static readonly string[] SimulationKeys = ["duration", "sample-period", "control", "delay", "loss", "seed"];

    /// <summary>The section that has a setting of this name, if one has.</summary>
    public static string? SectionOf(string key) =>
        DesignKeys.Contains(key) ? "design" : SimulationKeys.Contains(key) ? "simulation" : null;

    /// <param name="field">The section.</param>
    /// <param name="isPlain">Whether the model is one that the first release ran, whose default was local.</param>
    public DesignOptions ReadDesign(Field? field, bool isPlain)
    {
        var (design, defaults) = (new Section(field, DesignKeys), new DesignOptions());
        var controlDegree = Whole(design["control-degree"], 1, ModelLimits.Degree) ?? defaults.ControlDegree;
        return new DesignOptions
        {
            Policy = Choice<Policy>(design["policy"]) ?? (isPlain ? Policy.Local : Policy.Auto),
            FallsBack = isPlain && design["policy"] is null,
            Coordinator = IsOn(design["coordinator"]),
            LyapunovDegree = Even(design["lyapunov-degree"]) ?? defaults.LyapunovDegree,
            ControlDegree = controlDegree,
            MaxControlDegree = Whole(design["max-control-degree"], controlDegree, ModelLimits.Degree)
                ?? Math.Max(controlDegree, defaults.MaxControlDegree),
            MinDecayRate = Positive(design["min-decay-rate"]) ?? defaults.MinDecayRate,
            MinLevel = Positive(design["min-level"]) ?? defaults.MinLevel,
            PairBlocks = Word(design["blocks"], ["best", "pairs"]) == 1,
            MaxRounds = Whole(design["max-rounds"], 0, 1_000_000) ?? defaults.MaxRounds,
            RegionCap = Number(
                design["region-cap"], cap => cap >= 1 && cap <= 1_000_000_000, "from 1 to 1e9")?.ToDouble()
                ?? defaults.RegionCap,
        };
    }

    /// <summary>
    /// The margins, but for the tolerances. The period and the delay count as the exact decimals written.
    /// </summary>
    public Margins ReadMargins(Field? designField, Field? simulationField)
    {
        var (design, simulation) = (new Section(designField, DesignKeys), new Section(simulationField, SimulationKeys));
        var period = Positive(simulation["sample-period"]) ?? Numerals.AsPrinted(new SimulationOptions().SamplePeriod);
        var delay = Number(simulation["delay"], value => value >= 0, "0 or more") ?? 0;
        var isSampled = IsOn(design["sampled"]);
        if (isSampled && Choice<ControlMode>(simulation["control"]) == ControlMode.Continuous)
        {
            throw simulation["control"]!.Value.Value.Place.Error(
                "design.sampled asks for sampled control, so this cannot be continuous. Remove one of the two.");
        }

        Number(
            simulation["loss"], loss => !isSampled || loss == 0, "0 under design.sampled, whose proof covers no loss");
        return new Margins
        {
            Age = isSampled ? period + delay : 0,
            Gain = Number(design["gain-tolerance"], share => share >= 0 && share < 1, "at least 0, and below 1") ?? 0,
            MaxFloor = Number(design["max-floor"], floor => floor > 0 && floor < 1, "above 0, and below 1")
                ?? new Margins().MaxFloor,
        };
    }

    public SimulationOptions ReadSimulation(Field? field, bool isSampled)
    {
        var (simulation, defaults) = (new Section(field, SimulationKeys), new SimulationOptions());
        var options = new SimulationOptions
        {
            Duration = Positive(simulation["duration"])?.ToDouble() ?? defaults.Duration,
            SamplePeriod = Positive(simulation["sample-period"])?.ToDouble() ?? defaults.SamplePeriod,
            Control = isSampled ? ControlMode.Sampled : Choice<ControlMode>(simulation["control"]) ?? defaults.Control,
            Delay = Number(simulation["delay"], delay => delay >= 0, "0 or more")?.ToDouble() ?? defaults.Delay,
            Loss = Number(simulation["loss"], loss => loss >= 0 && loss <= 1, "a probability from 0 to 1")?.ToDouble()
                ?? defaults.Loss,
            Seed = Whole(simulation["seed"], 0, int.MaxValue) ?? defaults.Seed,
        };
        if (options.Duration / options.SamplePeriod > ModelLimits.Samples)
        {
            throw (simulation["sample-period"] ?? simulation["duration"])!.Value.Value.Place.Error(
                $"a duration of {Printable.Number(options.Duration)} at a sample-period of "
                + $"{Printable.Number(options.SamplePeriod)} "
                + $"passes the limit of {Printable.Count(ModelLimits.Samples)} samples. Lengthen the period.");
        }

        if (options is { Control: ControlMode.Continuous } and ({ Delay: > 0 } or { Loss: > 0 }))
        {
            warnings.Add("simulation.delay and simulation.loss have no effect unless simulation.control = sampled. "
                + "For a proof with the delay, set design.sampled = true.");
        }

        return options;
    }

    public Rational? Positive(Field? field) => Number(field, value => value > 0, "positive");

    public int? Whole(Field? field, int least, int most) => (int?)Number(
        field,
        value => value.Denominator.IsOne && value >= least && value <= most,
        $"a whole number from {least} to {Printable.Count(most)}")?.Numerator;

    public Rational? Number(Field? field, Func<Rational, bool> isAllowed, string allowed)
    {
        if (field is not { } given)
        {
            return null;
        }

        var value = reader.Number(given);
        return isAllowed(value)
            ? value
            : throw given.Value.Place.Error($"{given.Key} must be {allowed}, but is {given.Value.Description}.");
    }

    private static bool IsOn(Field? field) => Word(field, ["false", "true", "off", "on", "no", "yes"]) % 2 == 1;

    private static T? Choice<T>(Field? field)
        where T : struct, Enum =>
        Word(field, [.. Enum.GetNames<T>().Select(name => name.ToLowerInvariant())]) is { } index
            ? Enum.GetValues<T>()[index]
            : null;

    /// <summary>The position of the value among the choices, whatever its case.</summary>
    private static int? Word(Field? field, string[] choices)
    {
        if (field is not var (key, value))
        {
            return null;
        }

        var word = value.AsScalar(key.ToString()).Text.Trim();
        return Array.IndexOf(choices, word.ToLowerInvariant()) is >= 0 and var index
            ? index
            : throw value.Place.Error($"{key} cannot be {value.Description}.{Spelling.SuggestOrList(word, choices)}");
    }

    private int? Even(Field? field) => (int?)Number(
        field,
        value => (value / 2).Denominator.IsOne && value >= 2 && value <= ModelLimits.Degree,
        $"an even number from 2 to {ModelLimits.Degree}")?.Numerator;
}
