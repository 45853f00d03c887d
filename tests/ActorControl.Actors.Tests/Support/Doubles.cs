using ActorControl.Protocol;
using Akka.Actor;
using Akka.Configuration;
using Akka.TestKit.Xunit2;
using MessagePack;

namespace ActorControl.Actors.Tests;

/// <summary>A TestKit that waits long enough for a loaded machine. No test waits that long unless it fails.</summary>
public abstract class PatientTestKit(Config? config = null) : TestKit(Patience.WithFallback(config ?? Config.Empty))
{
    private static readonly Config Patience = """
        akka.test { single-expect-default = 60s, default-timeout = 60s }
        akka { loggers = [], stdout-loglevel = OFF }
        """;
}

internal sealed class ScriptedRole(Action<Address, Message, Effects> step) : IRole
{
    public void Receive(Address sender, Message message, Effects effects) => step(sender, message, effects);
}

internal sealed record ScriptedJob(Action<ParallelOptions> Work) : Job
{
    public override JobResult Run(ParallelOptions parallel)
    {
        Work(parallel);
        return new Done();
    }

    internal sealed record Done : JobResult;
}

/// <summary>Unlike <see cref="Progress{T}"/>, calls back at once and in order.</summary>
internal sealed class Observer<T>(Action<T> observe) : IProgress<T>
{
    public void Report(T value) => observe(value);
}

internal static class Runs
{
    public static Task<RunResult> OnAsync(
        ActorSystem system,
        RunRequest request,
        Func<Address, IRole, IRole>? variant = null,
        CancellationToken cancellation = default)
    {
        var options = new HostOptions { ActorSystem = system, Threads = 2, Variant = variant };
        return ActorHost.RunAsync(request, options, progress: null, cancellation);
    }

    /// <summary>Every field of a result, proofs included, but for the statistics.</summary>
    public static string Content(this RunResult run)
    {
        var parts = (run.Regions, run.Design, run.ClosedLoop, run.OpenLoop, run.LevelsBroken, run.EffortByRound);
        return MessagePackSerializer.ConvertToJson(MessagePackSerializer.Serialize(parts, WireSerializer.Options));
    }

    /// <summary>The production roles, with each subsystem's wrapped or replaced.</summary>
    public static Func<Address, IRole, IRole> Subsystems(Func<IRole, IRole> wrap) =>
        (at, role) => at.Subsystem is null ? role : wrap(role);
}
