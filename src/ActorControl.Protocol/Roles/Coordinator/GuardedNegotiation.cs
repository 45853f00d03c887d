using ActorControl.Control.Coordination;

namespace ActorControl.Protocol;

/// <summary>
/// A negotiation by a policy that may be anyone's code. Whatever it does wrong becomes a <see cref="Fault"/>.
/// </summary>
internal sealed class GuardedNegotiation(ICoordinationPolicy policy, int maxRounds)
{
    /// <summary>Coordinates are exponents, and beyond this no level or shape is usable in floating point.</summary>
    private const int LargestCoordinate = 100;

    private INegotiation? _negotiation;

    public string? Fault { get; private set; }

    /// <summary>The next round's steering, or null at the end or after a fault.</summary>
    public ImmutableArray<Steering>? Next(ImmutableArray<SubsystemReport> reports)
    {
        ImmutableArray<Steering> steering;
        try
        {
            _negotiation ??= policy.Begin(maxRounds);
            if (_negotiation.Next(reports) is not { } proposed)
            {
                return null;
            }

            steering = [.. proposed];
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return Blame($"threw {exception.GetType().Name}: {exception.Message}");
        }

        if (steering.Length != reports.Length)
        {
            return Blame($"steered {steering.Length} subsystems, but the network has {reports.Length}");
        }

        for (var index = 0; index < steering.Length; index++)
        {
            if (FlawOf(steering[index], reports[index].Freedoms) is { } flaw)
            {
                return Blame($"gave subsystem number {index} {flaw}");
            }
        }

        return [.. steering.Select(each => Round.IsSteered(each) ? each : Steering.None)];
    }

    private static string? FlawOf(Steering? steering, int freedoms) => steering switch
    {
        null or { Coordinates.IsDefault: true } => "no steering; Steering.None leaves a subsystem as it is",
        _ when steering.Coordinates.Length > freedoms =>
            $"{steering.Coordinates.Length} coordinates, but it has only {freedoms}",
        _ when !steering.Coordinates.All(value => Math.Abs(value) <= LargestCoordinate) =>
            $"a coordinate that is not a number of magnitude at most {LargestCoordinate}",
        _ when steering[0] < 0 => "a negative headroom",
        _ => null,
    };

    private ImmutableArray<Steering>? Blame(string deed)
    {
        Fault = $"The coordination policy {policy.GetType().Name} {deed}";
        return null;
    }
}
