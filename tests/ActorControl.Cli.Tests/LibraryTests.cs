using ActorControl.Models;
using Akka.Actor;

namespace ActorControl.Cli.Tests;

public class LibraryTests
{
    private static readonly NetworkModel Model = ModelReader.Load("cases/networks/unstable-alone.json");

    [Fact]
    public async Task A_designer_runs_in_the_callers_system_and_reports_the_stages_in_order()
    {
        using var system = ActorSystem.Create("mine");
        var stages = new List<RunStage>();

        var progress = new Observer(step => stages.Add(step.Stage));
        var designer = new Designer { Host = new() { ActorSystem = system }, Progress = progress };
        var result = await designer.SimulateAsync(Model);

        Assert.True(result.Design.IsCertified);
        Assert.Equal(Enum.GetValues<RunStage>(), stages.Distinct());
        Assert.All(result.Statistics.Placement, node => Assert.Equal("akka://mine", node));
    }

    [Fact]
    public async Task A_run_can_be_cancelled_while_it_designs()
    {
        using var stop = new CancellationTokenSource();
        var designer = new Designer { Progress = new Observer(StopAtDesign) };
        void StopAtDesign(RunProgress step)
        {
            if (step.Stage == RunStage.Design)
            {
                stop.Cancel();
            }
        }

        var model = ModelReader.Load("samples/spring-chain.conf", ["design.policy=negotiated"]);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            designer.SimulateAsync(model, cancellation: stop.Token));
    }

    [Fact]
    public async Task Regions_found_for_one_model_are_refused_for_another()
    {
        var regions = await new Designer().FindRegionsAsync(ModelReader.Load("samples/van-der-pol-9.conf"));
        var other = ModelReader.Load("samples/van-der-pol-9.conf", ["parameters.damping1=0.5"]);

        await Assert.ThrowsAsync<InputException>(() => new Designer().DesignAsync(other, regions));
    }

    private sealed class Observer(Action<RunProgress> observe) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => observe(value);
    }
}
