using ActorControl.Control.Coordination;

namespace CustomPolicy;

/// <summary>
/// Raises each level to a share of its highest neighbour's, so that levels fall geometrically with the distance from
/// a disturbance. A quiet subsystem then needs less control to hold its neighbours off.
/// </summary>
internal sealed class SpreadLevels(double share) : ICoordinationPolicy
{
    public INegotiation Begin(int maxRounds) => new Negotiation(share);

    private sealed class Negotiation(double share) : INegotiation
    {
        private double[]? _leastLevels;

        public IReadOnlyList<Steering>? Next(IReadOnlyList<SubsystemReport> reports)
        {
            _leastLevels ??= [.. reports.Select(report => report.Level)];
            double[] wanted = [.. reports.Select(report =>
                report.Row.Select(entry => share * reports[entry.Subsystem].Level).Append(report.Level).Max())];
            var isSettled = wanted.Zip(reports).All(pair => pair.First <= 1.01 * pair.Second.Level);

            // A steering's first coordinate is the logarithm of the level over the least that the state allows.
            var steering = wanted.Zip(_leastLevels, (level, least) => new Steering([Math.Log(level / least)]));
            return isSettled ? null : [.. steering];
        }
    }
}
