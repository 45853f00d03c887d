namespace ActorControl.Protocol.Exploration;

/// <summary>
/// One run under one schedule. Time passes only when the schedule stalls, or when no message is on its way.
/// </summary>
internal sealed class VirtualRun(
    Scenario scenario, Func<Address, IRole> create, Mail mail, IFaults faults, Story? story)
{
    private const int IdleTickLimit = 200;

    private readonly Dictionary<Address, IRole> _roles = [];
    private readonly Dictionary<Address, int> _restartedAt = [];
    private readonly SafetyMonitor _monitor = new(scenario.Request, scenario.Jobs);
    private readonly FreshnessMonitor _freshness = new(scenario.Original.SubsystemNames);
    private readonly List<Deviation> _deviations = [];
    private readonly Effects _effects = new();
    private RunResult? _result;
    private Violation? _violation;
    private int _steps;
    private int _lastFault;

    private bool IsOver => _result is not null || _violation is not null;

    /// <summary>Runs to the end. Without a reference there is no limit on steps, and nothing to compare with.</summary>
    public Outcome Run(Outcome? reference)
    {
        var stepLimit = reference is null ? long.MaxValue : (20L * reference.Steps) + 10_000;
        var idleTicks = 0;
        Step(Address.Leader, Address.Leader, new Start());
        while (!IsOver)
        {
            scenario.Parallel.CancellationToken.ThrowIfCancellationRequested();
            if (idleTicks > IdleTickLimit || _steps - _lastFault > stepLimit)
            {
                var how = idleTicks > IdleTickLimit
                    ? $"nothing was sent for {IdleTickLimit} ticks"
                    : $"it took {stepLimit} more steps";
                var stall = $"The run did not finish after the faults had stopped: {how}.";
                _violation = new(ViolationKind.Progress, stall);
            }
            else if (mail.Take() is { } letter)
            {
                idleTicks = 0;
                Deliver(letter);
            }
            else
            {
                idleTicks++;
                PassTime();
            }
        }

        if (_violation is null && reference?.Result is { } expected
            && ResultComparison.FirstDifference(expected, _result!) is { } part)
        {
            _violation = new(ViolationKind.Divergence, $"The result differs from that without faults in {part}.");
        }

        // Without this a replay would deliver on time what was still on its way at the end.
        var undelivered = mail.Undelivered.OrderBy(letter => letter.Serial);
        _deviations.AddRange(undelivered.Select(letter => Delay(letter, mail.Now + 1)));
        return new Outcome(new Schedule(mail.Orders, _deviations), _steps, _result, _violation);
    }

    private static Deviation Delay(Letter letter, int until) =>
        new(DeviationKind.Delay, letter.Id, until - letter.SentAt);

    private void Deliver(Letter letter)
    {
        _deviations.Add(Delay(letter, mail.Now));
        var isLost = false;
        foreach (var fault in faults.Before(letter, mail.Now))
        {
            if (IsPossible(fault, letter))
            {
                _deviations.Add(fault);
                _lastFault = _steps;
                story?.Suffer(fault, letter, scenario.Request);
                isLost |= fault.Kind == DeviationKind.Drop;
                Inject(fault, letter);
            }
        }

        if (!isLost && !IsOver)
        {
            story?.Deliver(letter, isLate: mail.WasOvertaken);
            Step(letter.Id.From, letter.Id.To, letter.Message);
        }
    }

    /// <summary>A job's result does not cross the network: only a restart of its role can lose it.</summary>
    private bool IsPossible(Deviation fault, Letter letter) => fault.Kind switch
    {
        DeviationKind.Drop =>
            letter.Message is not JobResult || _restartedAt.GetValueOrDefault(letter.Id.To) > letter.SentAt,
        DeviationKind.Duplicate =>
            mail.Orders == MessageOrders.Harsh && letter.Message is not JobResult && !letter.Id.IsCopy,
        DeviationKind.RestartCoordinator => scenario.Request.IsCoordinated,
        _ => true,
    };

    private void Inject(Deviation fault, Letter letter)
    {
        if (fault.Kind == DeviationKind.Duplicate)
        {
            mail.PostCopy(letter);
        }

        for (var tick = 0; fault.Kind == DeviationKind.Stall && tick < fault.Amount; tick++)
        {
            PassTime();
        }

        foreach (var address in fault.Restarted(scenario.Request))
        {
            _roles.Remove(address);
            _restartedAt[address] = mail.Now;
        }
    }

    private void PassTime()
    {
        story?.Tick();
        foreach (var address in Roles.Timekeepers(scenario.Request))
        {
            Step(address, address, new Tick());
        }
    }

    private void Step(Address sender, Address receiver, Message message)
    {
        if (IsOver)
        {
            return;
        }

        _steps++;
        _effects.Clear();
        try
        {
            if (!_roles.TryGetValue(receiver, out var role))
            {
                _roles[receiver] = role = create(receiver);
            }

            role.Receive(sender, message, _effects);
            var breach = _freshness.Observe(sender, receiver, message, _effects)
                ?? _monitor.Observe(sender, receiver, message, _effects);
            _violation = breach is null ? null : new(ViolationKind.Safety, breach);
            CarryOut(receiver);
        }
        catch (Exception exception) when (exception is not (OperationCanceledException or OutOfMemoryException))
        {
            var who = receiver.NameIn(scenario.Original.SubsystemNames);
            var what = $"{exception.GetType().Name}: {exception.Message}";
            _violation = new(ViolationKind.Progress, $"On {message.Kind}, {who} threw {what}");
        }
    }

    private void CarryOut(Address role)
    {
        foreach (var news in _effects.Events)
        {
            _result ??= (news as RunFinished)?.Result;
            _violation ??= news is RunFailed failed ? new Violation(ViolationKind.Progress, failed.Reason) : null;
        }

        if (IsOver)
        {
            return;
        }

        foreach (var (to, message) in _effects.Sends)
        {
            mail.Post(role, to, message);
        }

        foreach (var job in _effects.Jobs)
        {
            mail.Post(role, role, scenario.Jobs.Run(job));
        }
    }
}
