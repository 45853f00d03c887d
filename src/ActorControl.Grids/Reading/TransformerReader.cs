namespace ActorControl.Grids.Reading;

/// <summary>
/// Reads one transformer of a RAW file. PSS/E puts an ideal ratio at each bus, in pu of the bus's base voltage, and the
/// impedances between the ratios. So they are on the windings' voltages already, and only their MVA base changes.
/// </summary>
/// <param name="grid">Receives its branches.</param>
/// <param name="first">The first of its four or five lines.</param>
internal sealed class TransformerReader(CaseBuilder grid, Record first)
{
    private const double WattsPerMegawatt = 1e6;

    /// <summary>The STAT that takes only the first, second or third winding out of service.</summary>
    private static readonly int[] WindingOut = [4, 2, 3];

    private readonly int _windingCode = first.Whole(4, "CW", 1, 3, 1);
    private readonly int _impedanceCode = first.Whole(5, "CZ", 1, 3, 1);
    private readonly int _magnetisingCode = first.Whole(6, "CM", 1, 2, 1);
    private readonly int _status = first.Whole(11, "STAT", 0, 4, 1);

    public void Read(Func<Record> nextLine)
    {
        string[] ends = first.Number(2, "K", 0) == 0 ? ["I", "J"] : ["I", "J", "K"];
        int[] buses = [.. ends.Select((name, k) => grid.BusOf(first, k, name))];
        var impedances = nextLine();
        Winding[] windings = [.. buses.Select((bus, k) => new Winding(bus, k + 1, nextLine()))];
        if (_status == 0)
        {
            return;
        }

        if (windings.Any(winding => winding.Line.Number(13, $"TAB{winding.Number}", 0) != 0))
        {
            grid.Omissions.Count("impedance correction");
        }

        if (windings is [var from, var to])
        {
            // The second ratio moves to the first bus, which refers the impedance to the second.
            var ratio = RatioOf(to);
            var branch = BranchOf(from, to.Bus, ImpedanceOf(impedances, 0, "1-2") * ratio * ratio);
            grid.Add(branch with { Tap = branch.Tap / ratio, FromShunt = Magnetising(impedances, from) });
        }
        else
        {
            AddStar(impedances, windings);
        }
    }

    private void AddStar(Record line, Winding[] windings)
    {
        Complex[] pairs = [ImpedanceOf(line, 0, "1-2"), ImpedanceOf(line, 3, "2-3"), ImpedanceOf(line, 6, "3-1")];
        var angle = line.Count > 10
            ? double.DegreesToRadians(line.Number(10, "ANSTAR", 0))
            : grid[windings[0].Bus].Angle;
        var star = grid.AddStarPoint(line.PositiveOr(9, "VMSTAR", 1), angle, first.At);
        foreach (var (k, winding) in windings.Index().Where(winding => _status != WindingOut[winding.Index]))
        {
            var leg = (pairs[k] + pairs[(k + 2) % 3] - pairs[(k + 1) % 3]) / 2;
            grid.Add(BranchOf(winding, star, leg) with { FromShunt = k == 0 ? Magnetising(line, winding) : 0 });
        }
    }

    private Branch BranchOf(Winding winding, int to, Complex impedance) =>
        new(winding.Bus, to, first.Text(3, "1"), impedance, first.At)
        {
            Tap = RatioOf(winding),
            Shift = double.DegreesToRadians(winding.Line.Number(2, $"ANG{winding.Number}", 0)),
        };

    /// <summary>WINDV is in pu of the bus's base voltage, in kV, or in pu of the winding's nominal voltage.</summary>
    private double RatioOf(Winding winding) => _windingCode switch
    {
        1 => winding.Line.Positive(0, $"WINDV{winding.Number}", 1),
        2 => winding.Line.Positive(0, $"WINDV{winding.Number}", BaseKvOf(winding)) / BaseKvOf(winding),
        _ => winding.Line.Positive(0, $"WINDV{winding.Number}", 1) * NominalOverBase(winding),
    };

    private double NominalOverBase(Winding winding) =>
        winding.Line.PositiveOr(1, $"NOMV{winding.Number}", 0) is > 0 and var nominal ? nominal / BaseKvOf(winding) : 1;

    private double BaseKvOf(Winding winding) => grid[winding.Bus].BaseKv is > 0 and var known ? known
        : throw winding.Line.At.Error($"this winding is given in kV, so bus {grid[winding.Bus].Number} needs a BASKV.");

    /// <summary>R and X are on the system's base or on the windings', or are the load loss in watts and |Z|.</summary>
    private Complex ImpedanceOf(Record line, int position, string pair)
    {
        var (real, other) = (line.Number(position, $"R{pair}", 0), line.Number(position + 1, $"X{pair}"));
        var rating = _impedanceCode == 1 ? grid.BaseMva : line.PositiveOr(position + 2, $"SBASE{pair}", grid.BaseMva);
        var own = _impedanceCode < 3 ? new Complex(real, other) : FromLoss(real, other, rating)
            ?? throw line.Refusal(position + 1, $"with CZ = 3, X{pair}", "at least the resistance that the loss gives");
        return own * grid.BaseMva / rating;
    }

    /// <summary>MAG1 and MAG2 are G and B on the system's base, or the no-load loss in watts and |Y|.</summary>
    private Complex Magnetising(Record impedances, Winding winding)
    {
        var given = first.Pair(7, "MAG1", "MAG2");
        if (_magnetisingCode == 1 || given == 0)
        {
            return given;
        }

        // Files often give the loss and leave the exciting current at 0.
        var rating = impedances.PositiveOr(2, "SBASE1-2", grid.BaseMva);
        var own = FromLoss(given.Real, given.Imaginary, rating) ?? given.Real / WattsPerMegawatt / rating;
        return Complex.Conjugate(own) * rating / grid.BaseMva / Math.Pow(NominalOverBase(winding), 2);
    }

    private static Complex? FromLoss(double watts, double magnitude, double rating) =>
        watts / WattsPerMegawatt / rating is var real && Math.Abs(real) <= Math.Abs(magnitude)
            ? new Complex(real, Math.Sqrt((magnitude * magnitude) - (real * real)))
            : null;

    private sealed record Winding(int Bus, int Number, Record Line);
}
