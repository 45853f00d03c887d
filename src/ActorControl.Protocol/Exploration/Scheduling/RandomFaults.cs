namespace ActorControl.Protocol.Exploration;

/// <summary>
/// Seeded faults. Each schedule draws which kinds occur, at what rates, and when the network heals; leaving kinds out
/// keeps one kind from hiding what another would find.
/// </summary>
internal sealed class RandomFaults : IFaults
{
    private const double ChanceOfKind = 0.6;
    private const double HighestRate = 0.3;
    private const int LongestStall = 4;

    private readonly Random _random;
    private readonly int _size;
    private readonly double _healsAt;
    private readonly List<(DeviationKind Kind, double Rate)> _rates = [];

    public RandomFaults(Random random, int steps, int size)
    {
        (_random, _size) = (random, size);
        _healsAt = steps * (0.1 + (1.9 * random.NextDouble()));

        // Restarts come before Drop, which can then lose the result of a job that they interrupted.
        Allow(DeviationKind.Stall, HighestRate / 6);
        Allow(DeviationKind.RestartSubsystem, HighestRate / 6);
        Allow(DeviationKind.RestartGroup, HighestRate / 20);
        Allow(DeviationKind.RestartCoordinator, Math.Min(HighestRate / 20, 10.0 / steps));
        Allow(DeviationKind.Duplicate, HighestRate);
        Allow(DeviationKind.Drop, HighestRate);

        void Allow(DeviationKind kind, double highest)
        {
            if (random.NextDouble() < ChanceOfKind)
            {
                _rates.Add((kind, random.LogUniform(Math.Min(1.0 / steps, highest), highest)));
            }
        }
    }

    public IEnumerable<Deviation> Before(Letter letter, int now)
    {
        List<Deviation>? faults = null;
        for (var index = 0; index < _rates.Count && now < _healsAt; index++)
        {
            var (kind, rate) = _rates[index];
            if (_random.NextDouble() < rate)
            {
                (faults ??= []).Add(new Deviation(kind, letter.Id, AmountOf(kind, letter)));
            }
        }

        return faults ?? Enumerable.Empty<Deviation>();
    }

    /// <summary>
    /// Half of the restarts hit the message's receiver, which is the likeliest to be in the middle of something.
    /// </summary>
    private int AmountOf(DeviationKind kind, Letter letter) => kind switch
    {
        DeviationKind.Stall => 1 + _random.Next(LongestStall),
        DeviationKind.RestartSubsystem or DeviationKind.RestartGroup =>
            _random.Next(2) == 0 && letter.Id.To.Subsystem is { } receiver ? receiver : _random.Next(_size),
        _ => 0,
    };
}
