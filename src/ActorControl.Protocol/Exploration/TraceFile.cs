using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using ActorControl.Models;
using ActorControl.Models.Expressions;

namespace ActorControl.Protocol.Exploration;

/// <summary>A schedule as JSON, tied to the model that it was found for.</summary>
internal static class TraceFile
{
    private const int Format = 2;
    private const int LongestStall = 1000;
    private const string Advice = "Replay a file that explore saved, unchanged.";

    private static readonly JsonSerializerOptions Json = new()
    {
        WriteIndented = true,
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    public static string NameOf(DeviationKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());

    public static string Write(Schedule schedule, Violation violation, NetworkModel model, ExplorationOptions options)
    {
        Entry[] entries = [.. schedule.Deviations.Select(Entry.Of)];
        var content = new Content(
            Format, Fingerprint(model, options), model.Design.Policy.Name(),
            schedule.Orders, violation.Description, entries);
        return JsonSerializer.Serialize(content, Json) + "\n";
    }

    public static Schedule Read(string text, string sourceName, NetworkModel model, ExplorationOptions options)
    {
        var format = Parse<Header>(text, sourceName).Format;
        if (format is < 1 or > Format)
        {
            var mismatch = $"this trace has format {format}, and this version reads up to format {Format}";
            throw Error(sourceName, $"{mismatch}. Explore again.");
        }

        var content = Parse<Content>(text, sourceName);
        if (!Enum.GetValues<Policy>().Any(known => known.Name() == content.Policy))
        {
            throw Error(sourceName, $"\"policy\" does not name one policy. {Advice}");
        }

        if (content.Policy is var policy && policy != model.Design.Policy.Name())
        {
            throw Error(
                sourceName, $"this trace was found under the {policy} policy. Add --set design.policy={policy}.");
        }

        if (content.Model != Fingerprint(model, options))
        {
            throw Error(
                sourceName,
                "this trace was found for another model or other settings. Replay it with those that were explored.");
        }

        if (content.Orders is not (MessageOrders.Akka or MessageOrders.Harsh))
        {
            throw Error(sourceName, $"\"orders\" must be \"akka\" or \"harsh\". {Advice}");
        }

        var bad = Array.FindIndex(content.Deviations, entry => entry?.FitsIn(model.Subsystems.Length) != true);
        var entries = content.Deviations.Select(entry => format == 1 ? entry!.FromFormat1() : entry!);
        return bad >= 0
            ? throw Error(sourceName, $"deviation {bad + 1} has a number that is out of range. {Advice}")
            : new Schedule(content.Orders, [.. entries.Select(entry => entry.ToDeviation())]);
    }

    private static T Parse<T>(string text, string sourceName)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(text.TrimStart('\uFEFF'), Json) ?? throw new JsonException();
        }
        catch (JsonException exception)
        {
            var place = $"{sourceName}:{exception.LineNumber + 1 ?? 1}:{exception.BytePositionInLine + 1 ?? 1}";
            var flaw = $"{exception.Path ?? "$"} is malformed or incomplete";
            throw new InputException($"{place}: this is not a trace: {flaw}. {Advice}");
        }
    }

    private static InputException Error(string sourceName, string message) => new($"{sourceName}:1:1: {message}");

    /// <summary>A digest of all that decides which messages are sent.</summary>
    private static string Fingerprint(NetworkModel model, ExplorationOptions options)
    {
        static IEnumerable<object?> OfSubsystem(Subsystem each) =>
            [each.Name, each.GivenLyapunov, .. each.States, .. each.Inputs.Select(Describe), .. each.StateLimits];
        static IEnumerable<object?> OfDisturbance(Disturbance each) =>
            [each.Time, .. each.Add.Keys, .. each.Add.Values];

        var (design, simulation) = (model.Design, model.Simulation);
        object?[] parts =
        [
            .. model.Equations, .. model.Written.Select(equation => Printing.Exact(equation, model.NameOf)),
            .. model.Initial, .. model.Equilibrium, .. model.Offsets,
            .. model.Subsystems.SelectMany(OfSubsystem), .. model.Disturbances.SelectMany(OfDisturbance),
            design.Coordinator, design.LyapunovDegree, design.ControlDegree, design.MaxControlDegree,
            design.MinDecayRate, design.MinLevel, design.MaxRounds, design.RegionCap, design.PairBlocks,
            simulation.Duration, simulation.SamplePeriod, simulation.Control,
            simulation.Delay, simulation.Loss, simulation.Seed,
            options.Regions is null,
        ];
        var text = string.Join('\n', parts.Select(part => Convert.ToString(part, CultureInfo.InvariantCulture)));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
    }

    /// <summary>Stored traces hold a digest of this text, so it must not change.</summary>
    private static string Describe(Input input) => $"Input {{ State = {input.Variable}, Limit = {input.Limit} }}";

    private sealed record Header(int Format);

    private sealed record Content(
        int Format, string Model, string Policy, MessageOrders Orders, string Violation, Entry?[] Deviations);

    private sealed record Entry(
        DeviationKind Kind, int Amount, string Message, int From, int To, int Ordinal, bool Copy)
    {
        public static Entry Of(Deviation deviation)
        {
            var (kind, id, amount) = deviation;
            return new Entry(kind, amount, id.Kind, id.From.Code, id.To.Code, id.Ordinal, id.IsCopy);
        }

        public Deviation ToDeviation() =>
            new(Kind, new LetterId(new Address(From), new Address(To), Message, Ordinal, Copy), Amount);

        /// <summary>In format 1 the plant also led the run, and sent each sample itself.</summary>
        public Entry FromFormat1()
        {
            var successor = Message switch
            {
                nameof(Advanced) or nameof(OpenLoopRun) => Address.Plant,
                nameof(Sample) or nameof(Reading) => Address.OfGroup(Math.Max(From, To) / Scenario.GroupSize),
                _ => Address.Leader,
            };
            int Moved(int code) => code == Address.Plant.Code ? successor.Code : code;
            var renamed = Message == "Checked" ? nameof(NetworkChecked) : Message;
            return this with { From = Moved(From), To = Moved(To), Message = renamed };
        }

        public bool FitsIn(int size) =>
            Enum.IsDefined(Kind) && Ordinal > 0
            && Math.Min(From, To) >= Address.OfGroup(size / Scenario.GroupSize).Code && Math.Max(From, To) < size
            && Amount >= 0 && Amount < Kind switch
            {
                DeviationKind.Delay => int.MaxValue,
                DeviationKind.Stall => LongestStall,
                _ => size,
            };
    }
}
