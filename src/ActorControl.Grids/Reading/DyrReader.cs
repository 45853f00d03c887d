using System.Text.RegularExpressions;
using ActorControl.Models.Text;

namespace ActorControl.Grids.Reading;

/// <summary>Reads H and X'd from a PSS/E DYR file, whose records are: bus, model, id, constants, slash.</summary>
internal static partial class DyrReader
{
    /// <summary>The position of a record's first constant.</summary>
    private const int Constants = 3;

    /// <summary>The case, in which each generator that has a machine record has its data.</summary>
    public static GridCase Read(SourceText source, GridCase grid, Omissions omissions)
    {
        var buses = grid.Buses.Select(bus => bus.Number).ToHashSet();
        var generators = grid.Generators.ToArray();
        var positions = generators.Index()
            .ToLookup(each => (grid.Buses[each.Item.Bus].Number, each.Item.Id.ToUpperInvariant()), each => each.Index);
        var scanner = new RecordScanner(source);
        while (scanner.NextUpToSlash() is { } record)
        {
            var model = record.Text(1).ToUpperInvariant();
            if (LayoutOf(model) is not { } layout)
            {
                omissions.Count(KindOf(model));
                continue;
            }

            var bus = record.Whole(0, "the bus", 1, int.MaxValue);
            if (!buses.Contains(bus))
            {
                throw record.At.Error($"there is no bus {bus} in {grid.Name}. Do the two files belong together?");
            }

            if (record.Count != Constants + layout.Count)
            {
                var found = Math.Max(0, record.Count - Constants);
                throw record.Error(1, $"{model} takes {layout.Count} constants, and this record has {found}.");
            }

            var matches = positions[(bus, record.Text(2, "1").ToUpperInvariant())];
            foreach (var k in matches)
            {
                generators[k] = generators[k].Machine is null
                    ? generators[k] with { Machine = DataOf(record, layout, generators[k]) }
                    : throw record.At.Error("this generator already has a machine record. Remove one of the two.");
            }

            if (!matches.Any())
            {
                omissions.Count("machine record", "with no generator in service");
            }
            else if (layout.Reactance is not null)
            {
                omissions.Count("detailed machine model", "reduced to H and X'd");
            }
            else if (record.Number(Constants + 1, "D") != 0)
            {
                omissions.Count("damping constant", "replaced by --damping");
            }
        }

        return generators.Any(generator => generator.Machine is not null) ? grid with { Generators = [.. generators] }
            : throw source.Error(0, $"no GENCLS, GENROU or GENSAL record here is for a generator of {grid.Name}.");
    }

    // GENROE and GENSAE differ from GENROU and GENSAL only in the shape of their saturation.
    private static Layout? LayoutOf(string model) => model switch
    {
        "GENCLS" => new(Count: 2, Inertia: 0, Reactance: null),
        "GENROU" or "GENROE" => new(Count: 14, Inertia: 4, Reactance: 8),
        "GENSAL" or "GENSAE" => new(Count: 12, Inertia: 3, Reactance: 7),
        _ => null,
    };

    private static MachineData DataOf(Record record, Layout layout, Generator generator)
    {
        var inertia = record.PositiveOr(Constants + layout.Inertia, "H", 0);
        var reactance = layout.Reactance is { } k ? record.Positive(Constants + k, "X'd") : generator.SourceReactance;
        return reactance > 0 || (reactance == 0 && inertia == 0) ? new(inertia, reactance)
            : throw generator.At.Error("ZX must be positive, because GENCLS takes it for the machine's X'd.");
    }

    private static string KindOf(string model) =>
        Families().Match(model).Groups.Values.Skip(1).FirstOrDefault(group => group.Success)?.Name switch
        {
            null => "other dynamic model",
            "inverter" => "inverter or wind model",
            "load" => "load model",
            var kind => kind,
        };

    [GeneratedRegex("""
        ^(?:(?<stabiliser>PSS|STAB|IEEEST|IEE2ST|ST2CUT)
        |(?<exciter>ES|EX|IEE+[TX]|SEXS|SCRX|REXS|URST|BBSEX|(?:AC|DC|ST)[0-9])
        |(?<governor>.{0,4}GOV|GAST|IEEEG|IEESGO|WSIEG|LCFB)
        |(?<inverter>RE[GEP]C|WT|PV[GE]|DER)
        |(?<load>.{4}(?:BL|AL|ZN|OW|AR)$))
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Families();

    /// <summary>How many constants a model has, and which are H and X'd.</summary>
    private sealed record Layout(int Count, int Inertia, int? Reactance);
}
