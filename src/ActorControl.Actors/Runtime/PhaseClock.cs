using System.Diagnostics;
using ActorControl.Protocol;

namespace ActorControl.Actors;

/// <summary>Adds up the wall time of each phase, which a run may enter many times.</summary>
internal sealed class PhaseClock
{
    private readonly TimeSpan[] _spent = new TimeSpan[Enum.GetValues<Phase>().Length];
    private (Phase Phase, long Since)? _current;

    public void Enter(Phase phase, long timestamp)
    {
        Leave(timestamp);
        _current = (phase, timestamp);
    }

    public RunStatistics Stop(RunStatistics statistics, long timestamp)
    {
        Leave(timestamp);
        return statistics with
        {
            LyapunovTime = _spent[(int)Phase.Lyapunov],
            DesignTime = _spent[(int)Phase.Design],
            VerifyTime = _spent[(int)Phase.Verify],
            SimulateTime = _spent[(int)Phase.Simulate],
        };
    }

    private void Leave(long timestamp)
    {
        if (_current is var (phase, since))
        {
            _spent[(int)phase] += Stopwatch.GetElapsedTime(since, timestamp);
        }

        _current = null;
    }
}
