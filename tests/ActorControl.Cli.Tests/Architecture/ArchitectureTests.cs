using System.Diagnostics;
using System.Reflection;

namespace ActorControl.Cli.Tests.Architecture;

public class ArchitectureTests
{
    private static readonly Use[] Uses = Use.In(Rules.Layers);

    [Fact]
    public void Each_layer_uses_only_earlier_ones() => Holds(
        Rules.GoesAgainstTheOrder, planted: new(Of("Control", "Levels"), Of("Protocol", "RunResult")));

    [Fact]
    public void Other_layers_use_only_a_layers_surface() => Holds(
        Rules.PassesASurface, planted: new(Of("Reporting", "Verdicts"), Of("Control", "Design.LocalProgram")));

    [Fact]
    public void The_exact_check_needs_only_algebra_models_and_certificates()
    {
        var verifier = Of("Certificates", "Files.FolderVerifier");

        Holds(Rules.WidensTheCheck, planted: new(verifier, Of("Optimization", "Sdp.SdpSolver")));
        Assert.Contains(Uses, use => use.To == verifier && use.From.Type == typeof(ResultFolder).FullName);
        Assert.Equal(Rules.Layers[..2], Rules.Layers[..3].SelectMany(LibrariesOf).Distinct().Order());
    }

    [Fact]
    public void Only_the_actors_know_Akka()
    {
        Holds(Rules.LeaksAkka, planted: new(Of("Protocol", "LeaderRole"), new("Akka", "Akka.Actor.IActorRef")));
        Assert.Equal(["ActorControl.Actors"], Rules.Layers.Where(layer => LibrariesOf(layer).Contains("Akka")));
    }

    [Fact]
    public void Roles_use_no_clock_thread_or_file_outside_jobs()
    {
        var timedCheck = Assert.Single(Uses, use => use.From == Of("Protocol", "CheckJob") && IsClock(use));

        Holds(Rules.MakesARoleImpure, planted: timedCheck with { IsInJob = false });
    }

    [Fact]
    public void Uses_are_seen_inside_lambdas_iterators_and_async_methods()
    {
        var clocks = Use.In(typeof(InLambda).Assembly.FullName!).Where(IsClock).Select(use => use.From.Type);

        Assert.Superset(
            new HashSet<string> { typeof(InLambda).FullName!, typeof(InIterator).FullName!, typeof(InAsync).FullName! },
            clocks.ToHashSet());
    }

    private static void Holds(Func<Use, bool> isBroken, Use planted)
    {
        Assert.True(isBroken(planted), $"The rule misses that {planted}.");
        Assert.True(!Uses.Any(isBroken), string.Join(Environment.NewLine, Uses.Where(isBroken)));
    }

    private static bool IsClock(Use use) => use.To.Type == typeof(Stopwatch).FullName;

    private static Place Of(string layer, string type) => new($"ActorControl.{layer}", $"ActorControl.{layer}.{type}");

    private static IEnumerable<string> LibrariesOf(string layer) => Assembly.Load(layer).GetReferencedAssemblies()
        .Select(reference => reference.Name!)
        .Where(name => !name.StartsWith("System", StringComparison.Ordinal));
}

internal static class InLambda
{
    public static Func<long> Now(long since) => () => Stopwatch.GetTimestamp() - since;
}

internal static class InIterator
{
    public static IEnumerable<long> Now()
    {
        yield return Stopwatch.GetTimestamp();
    }
}

internal static class InAsync
{
    public static async Task<long> NowAsync()
    {
        await Task.Yield();
        return Stopwatch.GetTimestamp();
    }
}
