namespace ActorControl.Control.Coordination;

/// <summary>
/// The step length of a negotiation, as a share of the first. It holds while a window of rounds beats the window before,
/// shrinks when it does not, and is made to shrink in time for the round limit.
/// </summary>
internal sealed class StepSchedule(int maxRounds)
{
    private const int Window = 8;
    private const double Progress = 0.99;
    private const double LeastStep = 0.04;

    private readonly int _finishingRounds = Math.Min(12, maxRounds / 8);
    private (double Effort, double Shortfall) _window;
    private (double Effort, double Shortfall) _previous = (double.PositiveInfinity, double.PositiveInfinity);
    private double _step = 1;
    private int _round;
    private int _finishing;

    public double Step => Math.Max(LeastStep, Math.Min(_step, 3.0 * (maxRounds - _finishingRounds - _round + 1) / maxRounds));

    /// <summary>Whether the search for less effort has ended, and only failures are still to be repaired.</summary>
    public bool IsFinishing => _step < LeastStep || _round > maxRounds - _finishingRounds;

    public bool IsOver => _finishing > _finishingRounds;

    public void Observe(double effort, double shortfall)
    {
        _window = (_window.Effort + effort, _window.Shortfall + shortfall);
        if (++_round % Window == 0)
        {
            _step *= _window.Effort < Progress * _previous.Effort || _window.Shortfall < Progress * _previous.Shortfall ? 1 : 0.5;
            (_previous, _window) = (_window, default);
        }

        _finishing += IsFinishing ? 1 : 0;
    }
}
