namespace ActorControl.Protocol.Exploration;

/// <summary>Tells a schedule as a sequence of messages. Only the lines near a fault or near the end are kept.</summary>
internal sealed class Story(ImmutableArray<string> names)
{
    private const int Context = 3;
    private const int Ending = 12;

    private readonly List<(string Text, bool IsFault)> _lines = [];
    private int _ticksInARow;

    public void Deliver(Letter letter, bool isLate)
    {
        var remark = letter.Id.IsCopy ? "  (the copy)" : isLate ? "  (late)" : "";
        Add(Describe(letter) + remark, isFault: remark != "");
    }

    public void Suffer(Deviation fault, Letter letter, RunRequest run) => Add(
        fault.Kind switch
        {
            DeviationKind.Drop => $"LOST {Describe(letter)}",
            DeviationKind.Duplicate => $"DUPLICATED {Describe(letter)}",
            DeviationKind.Stall => "STALLED while time passes",
            _ => $"RESTARTED {string.Join(", ", fault.Restarted(run).Select(address => address.NameIn(names)))}",
        },
        isFault: true);

    public void Tick()
    {
        var ticks = _ticksInARow + 1;
        if (ticks > 1)
        {
            _lines.RemoveAt(_lines.Count - 1);
        }

        Add(ticks == 1 ? "a tick passes" : $"{ticks} ticks pass", isFault: false);
        _ticksInARow = ticks;
    }

    public ImmutableArray<string> Lines()
    {
        var lines = ImmutableArray.CreateBuilder<string>();
        var next = 0;
        foreach (var index in Enumerable.Range(0, _lines.Count).Where(IsShown))
        {
            if (index > next)
            {
                lines.Add($"{"",6}  ... {index - next} more, in the order of sending");
            }

            lines.Add($"{index + 1,6}  {_lines[index].Text}");
            next = index + 1;
        }

        return lines.ToImmutable();
    }

    private static string Detail(Message message) => message switch
    {
        Solve solve => $" (revision {solve.Key.Own.Revision}, round {solve.Round})",
        OfferWanted wanted => $" (revision {wanted.Key.Revision})",
        OfferMade made =>
            FormattableString.Invariant($" (revision {made.Key.Revision}, level {made.Offer.Level:G4})"),
        Update update => $" (revision {update.Basis.Revision})",
        Coordinate task => $" (design {task.Serial})",
        Ruling ruling => $" (design {ruling.Serial}, {(ruling.Decay is null ? "rejected" : "released")})",
        Release release => $" ({release.Laws.Length} laws)",
        Broadcast broadcast => $" (broadcast {broadcast.Serial})",
        Sample sample => $" (broadcast {sample.Serial})",
        Reading reading => $" (broadcast {reading.Serial}{(reading.IsExceeded ? ", level exceeded" : "")})",
        _ => "",
    };

    private bool IsShown(int index) =>
        index >= _lines.Count - Ending
        || Enumerable.Range(index - Context, (2 * Context) + 1).Any(near => near >= 0 && _lines[near].IsFault);

    private string Describe(Letter letter) => letter.Message is JobResult
        ? $"{letter.Id.To.NameIn(names)} finishes a job: {letter.Id.Kind}"
        : $"{letter.Id.From.NameIn(names)} -> {letter.Id.To.NameIn(names)}: {letter.Id.Kind}{Detail(letter.Message)}";

    private void Add(string text, bool isFault)
    {
        _lines.Add((text, isFault));
        _ticksInARow = 0;
    }
}
