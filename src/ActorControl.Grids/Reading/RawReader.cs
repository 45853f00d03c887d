using ActorControl.Models;
using ActorControl.Models.Text;

namespace ActorControl.Grids.Reading;

/// <summary>Reads a PSS/E RAW file of version 32 or 33, whose sections stand in a fixed order.</summary>
internal sealed class RawReader
{
    private readonly RecordScanner _scanner;
    private readonly RawHeader _header;
    private readonly CaseBuilder _case;
    private string _section = "";
    private bool _hasEnded;

    private RawReader(SourceText source, Omissions omissions)
    {
        _scanner = new RecordScanner(source);
        _header = RawHeader.Read(_scanner);
        _case = new CaseBuilder(_header.BaseMva, omissions);
    }

    public static GridCase Read(SourceText source, string name, Omissions omissions)
    {
        var reader = new RawReader(source, omissions);
        reader.ReadSections();
        return reader._case.Build(name, reader._header.Line.At) with { Frequency = reader._header.Frequency };
    }

    private static void Ignore(Record record)
    {
    }

    private void ReadSections()
    {
        Section("bus", ReadBus);
        Section("load", ReadLoad);
        Section("fixed shunt", ReadFixedShunt);
        Section("generator", ReadGenerator);
        Section("branch", ReadLine);
        Section("transformer", first => new TransformerReader(_case, first).Read(NextLine));
        Section("area", Ignore);
        Section("two-terminal DC line", line => RefuseIfInService(line, 1, "MDC", moreLines: 2));
        Section("VSC DC line", line => RefuseIfInService(line, 1, "MDC", moreLines: 2, otherwise: 1));
        Section("impedance correction", Ignore);
        Section("multi-terminal DC line", line => RefuseIfInService(line, 4, "MDC", MultiTerminalLines(line)));
        Section("multi-section line", Ignore);
        Section("zone", Ignore);
        Section("inter-area transfer", Ignore);
        Section("owner", Ignore);
        Section("FACTS device", device => RefuseIfInService(device, 3, "MODE", otherwise: 1));
        Section("switched shunt", ReadSwitchedShunt);

        // Many writers stop before these two.
        Section("GNE device", device => throw Unsupported(device, "Remove its record"), isOptional: true);
        Section("induction machine", machine => RefuseIfInService(machine, 2, "STAT", otherwise: 1), isOptional: true);
    }

    /// <summary>Reads records up to one that starts with 0. A Q ends this section and all later ones.</summary>
    private void Section(string name, Action<Record> read, bool isOptional = false)
    {
        _section = name;
        while (!_hasEnded && (isOptional ? _scanner.NextLine() : NextLine()) is { } record && record.Text(0) != "0")
        {
            _hasEnded = record.Text(0) is "Q" or "q" && !record.IsQuoted(0);
            if (!_hasEnded)
            {
                read(record);
            }
        }
    }

    private Record NextLine() => _scanner.NextLine()
        ?? throw _scanner.End.Error($"the file is cut off: it ends in the {_section} data, with no closing Q.");

    private void ReadBus(Record record)
    {
        _header.CheckLayout(record);
        var (number, kind) = (record.Whole(0, "I", 1, int.MaxValue), (BusKind)record.Whole(3, "IDE", 1, 4, 1));
        var angle = double.DegreesToRadians(record.Number(8, "VA", 0));
        _case.Add(new Bus(number, kind, record.PositiveOr(7, "VM", 1), angle, record.At)
        {
            Name = record.Text(1),
            BaseKv = record.Number(2, "BASKV", 0),
        });
    }

    private void ReadLoad(Record record)
    {
        var bus = _case.BusOf(record, 0, "I");
        if (record.IsInService(2, "STATUS"))
        {
            // YQ is a susceptance: unlike QL and IQ, it is negative for an inductive load.
            _case.AddLoad(bus, new Load(
                record.Pair(5, "PL", "QL") / _case.BaseMva,
                record.Pair(7, "IP", "IQ") / _case.BaseMva,
                Complex.Conjugate(record.Pair(9, "YP", "YQ")) / _case.BaseMva));
        }
    }

    private void ReadFixedShunt(Record record) => _case.AddShunt(
        _case.BusOf(record, 0, "I"), record.IsInService(2, "STATUS") ? record.Pair(3, "GL", "BL") / _case.BaseMva : 0);

    private void ReadSwitchedShunt(Record record)
    {
        var bus = _case.BusOf(record, 0, "I");
        if (record.IsInService(3, "STAT"))
        {
            _case.AddShunt(bus, new Complex(0, record.Number(9, "BINIT", 0) / _case.BaseMva));
            _case.Omissions.Count("switched shunt", "held as stored");
        }
    }

    private void ReadGenerator(Record record)
    {
        var bus = _case.BusOf(record, 0, "I");
        if (!record.IsInService(14, "STAT"))
        {
            return;
        }

        var rating = record.PositiveOr(8, "MBASE", _case.BaseMva) / _case.BaseMva;
        _case.Add(new Generator(bus, record.Text(1, "1"), record.Pair(2, "PG", "QG") / _case.BaseMva, rating, record.At)
        {
            SourceReactance = record.Number(10, "ZX", 1),
        });
        if (record.Pair(11, "RT", "XT") != 0)
        {
            _case.Omissions.Count("step-up transformer", "given only in a generator's record");
        }
    }

    private void ReadLine(Record record)
    {
        var (from, to) = (_case.BusOf(record, 0, "I"), _case.BusOf(record, 1, "J"));
        var impedance = new Complex(record.Number(3, "R", 0), record.Number(4, "X"));
        var charging = new Complex(0, record.Number(5, "B", 0) / 2);
        if (record.IsInService(13, "ST"))
        {
            _case.Add(new Branch(from, to, record.Text(2, "1"), impedance, record.At)
            {
                FromShunt = charging + record.Pair(9, "GI", "BI"),
                ToShunt = charging + record.Pair(11, "GJ", "BJ"),
            });
        }
    }

    private static int MultiTerminalLines(Record line) => line.Whole(1, "NCONV", 0, GridLimits.Buses)
        + line.Whole(2, "NDCBS", 0, GridLimits.Buses) + line.Whole(3, "NDCLN", 0, GridLimits.Buses);

    /// <summary>Passes a device that neither model has, provided that it carries no power.</summary>
    private void RefuseIfInService(Record device, int position, string status, int moreLines = 0, int otherwise = 0)
    {
        if (device.Number(position, status, otherwise) != 0)
        {
            throw Unsupported(device, $"Set its {status} to 0");
        }

        for (var line = 0; line < moreLines; line++)
        {
            NextLine();
        }
    }

    private InputException Unsupported(Record device, string remedy) => device.At.Error(
        $"this {_section} carries power, and is not modelled. {remedy}, and put loads at its buses in its place.");
}
