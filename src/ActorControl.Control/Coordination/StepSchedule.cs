namespace ActorControl.Control.Coordination;

/// <summary>
/// The step length of a negotiation, as a share of the first. It holds while a window of rounds beats the window
/// before, shrinks when it does not, and is made to shrink in time for the round limit.
/// </summary>
internal sealed class StepSchedule(Pace pace, int maxRounds)
{
    // The rounds that are kept for repairing failures: this many, but at most this share of all.
    private const int MaxFinishingRounds = 12;
    private const double FinishingShare = 0.125;

    // The step falls linearly over the last third of the rounds.
    private const double RampSteepness = 3;

    private readonly int _finishingRounds = Math.Min(MaxFinishingRounds, (int)(FinishingShare * maxRounds));
    private (double Effort, double Shortfall) _window;
    private (double Effort, double Shortfall) _previous = (double.PositiveInfinity, double.PositiveInfinity);
    private double _step = 1;
    private int _round;
    private int _finishing;

    public double Step => Math.Max(pace.LeastStep, Math.Min(_step, RampSteepness * (RoundsLeft + 1) / maxRounds));

    /// <summary>Whether the search for less effort has ended, and only failures are still to be repaired.</summary>
    public bool IsFinishing => _step < pace.LeastStep || RoundsLeft < 0;

    public bool IsOver => _finishing > _finishingRounds;

    private int RoundsLeft => maxRounds - _finishingRounds - _round;

    public void Observe(double effort, double shortfall)
    {
        _window = (_window.Effort + effort, _window.Shortfall + shortfall);
        if (++_round % pace.Window == 0)
        {
            var share = 1 - pace.LeastGain - (pace.LeastGainPerStep * _step);
            var hasCheapened = _window.Effort < share * _previous.Effort;
            var hasGained = hasCheapened || _window.Shortfall < share * _previous.Shortfall;
            _step *= hasGained ? 1 : pace.Shrink;
            (_previous, _window) = (_window, default);
        }

        _finishing += IsFinishing ? 1 : 0;
    }
}
