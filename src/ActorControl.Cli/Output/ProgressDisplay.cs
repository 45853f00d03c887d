using ActorControl.Reporting;

namespace ActorControl.Cli;

/// <summary>
/// Progress on standard error. A screen gets one line that rewrites itself. A log gets a plain line when a task first
/// begins, every few seconds while it advances, and now and then while it does not.
/// </summary>
internal sealed class ProgressDisplay : IProgress<RunProgress>, IProgress<string>, IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LogPeriod = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(30);

    private readonly Lock _lock = new();
    private readonly HashSet<string> _begun = [];
    private readonly Terminal _terminal;
    private readonly TimeProvider _clock;
    private readonly long _start;
    private readonly ITimer _timer;
    private (string Text, TimeSpan At) _logged;
    private string? _current;
    private bool _isSilent;

    public ProgressDisplay(Terminal terminal, bool quiet, TimeProvider clock)
    {
        (_terminal, _isSilent, _clock, _start) = (terminal, quiet, clock, clock.GetTimestamp());
        _timer = clock.CreateTimer(_ => Refresh(), null, Tick, Tick);
    }

    public void Report(RunProgress value)
    {
        var task = value.Stage switch
        {
            RunStage.Lyapunov => "Finding Lyapunov functions",
            RunStage.Design => "Designing laws",
            RunStage.Verify => "Checking proofs",
            _ => "Simulating",
        };
        var trial = value.Trial is null ? "" : $"[{value.Trial}] ";
        var round = value.Round > 0 ? $", round {value.Round}" : "";
        var count = value.Total > 0 ? $": {value.Done} of {value.Total}" : "";
        var text = trial + task + round + count;
        lock (_lock)
        {
            _current = text;
            if (!_isSilent && _terminal.ErrorWidth is null && value.Trial is null && _begun.Add(task))
            {
                Log(text);
            }
        }
    }

    /// <summary>A notice from the cluster, which stays on the screen.</summary>
    public void Report(string value) => _terminal.Tell(value);

    /// <summary>Records what is under way, for work that usually ends before anyone would want to know.</summary>
    public void ShowIfLong(string text)
    {
        lock (_lock)
        {
            _current = text;
        }
    }

    public void Refresh()
    {
        lock (_lock)
        {
            if (_isSilent || _current is null)
            {
                return;
            }

            var elapsed = _clock.GetElapsedTime(_start);
            if (_terminal.ErrorWidth is not null)
            {
                _terminal.ShowStatus(Timed(_current, elapsed));
            }
            else if (elapsed - _logged.At >= (_current == _logged.Text ? Heartbeat : LogPeriod))
            {
                Log(_current);
            }
        }
    }

    public void Dispose()
    {
        _timer.Dispose();
        lock (_lock)
        {
            _isSilent = true;
            _terminal.ShowStatus("");
        }
    }

    private static string Timed(string text, TimeSpan elapsed) =>
        $"{text} ({Wording.Number(Math.Round(elapsed.TotalSeconds, 1))} s)";

    private void Log(string text)
    {
        _logged = (text, _clock.GetElapsedTime(_start));
        _terminal.Tell(Timed(text, _logged.At));
    }
}
