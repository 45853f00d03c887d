using ActorControl.Protocol;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace ActorControl.Actors;

/// <summary>
/// All that the actors log. Information is about the run, Debug adds the solver, and Trace every message.
/// </summary>
internal sealed partial class RunLog(ILoggerFactory? factory)
{
    private readonly ILogger _logger = factory?.CreateLogger("ActorControl") ?? NullLogger.Instance;

    /// <summary>What logs the iterations of a role's solves; null if nobody would read them.</summary>
    public Action<SolverStep>? SolverObserver(Address role) =>
        _logger.IsEnabled(LogLevel.Debug) ? Observer(role) : null;

    public void Sent(Address from, Address to, Message message, bool isReminder)
    {
        if (isReminder)
        {
            Reminded(from, to, message.Kind);
        }
        else if (_logger.IsEnabled(LogLevel.Trace))
        {
            Told(from, to, message.Kind);
        }
    }

    [LoggerMessage(LogLevel.Information, "phase {Phase} begins")]
    public partial void Entered(Phase phase);

    [LoggerMessage(LogLevel.Error, "role {Role} threw, and restarts blank")]
    public partial void Restarting(Address role, Exception cause);

    [LoggerMessage(LogLevel.Information, "role {Role} restarts after an injected crash")]
    public partial void InjectedCrash(Address role);

    [LoggerMessage(LogLevel.Information, "group {Group} is placed on {Node}")]
    public partial void Placed(int group, NodeAddress node);

    [LoggerMessage(LogLevel.Information, "worker process {ProcessId}: {Line}")]
    public partial void WorkerSaid(int processId, string line);

    private Action<SolverStep> Observer(Address role) =>
        step => Iterated(role, step.Number, step.Gap, step.PrimalResidual, step.DualResidual, step.Status);

    [LoggerMessage(LogLevel.Information, "{From} has no answer from {To} yet, and sends {Kind} again")]
    private partial void Reminded(Address from, Address to, string kind);

    [LoggerMessage(LogLevel.Trace, "{From} -> {To}: {Kind}")]
    private partial void Told(Address from, Address to, string kind);

    [LoggerMessage(
        LogLevel.Debug,
        "role {Role}, iteration {Number}: gap {Gap:E2}, primal {Primal:E2}, dual {Dual:E2} {Status}")]
    private partial void Iterated(Address role, int number, double gap, double primal, double dual, string status);
}
