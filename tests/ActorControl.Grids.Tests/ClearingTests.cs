using ActorControl.Control.Simulation;
using ActorControl.Grids.Dynamics;
using ActorControl.Models;
using static ActorControl.Grids.Tests.Given;

namespace ActorControl.Grids.Tests;

public sealed class ClearingTests
{
    private static readonly GridOptions Textbook = new() { Fault = 7, Trip = new(5, 7) };

    [Fact]
    public void The_undamped_nine_bus_fault_has_the_textbooks_time()
    {
        var result = Study(Read(NineBus, NineMachines, Textbook with { Damping = 0 }), proves: true);
        Assert.Equal(0.16, result.Faults[0].Simulated.Stable, 2);
        Assert.Equal(NoProofs.NoDamping, result.NoProofs);
    }

    [Fact]
    public void One_machine_follows_the_equal_area_criterion()
    {
        var grid = Read(Raw(), OneMachine, new() { Fault = 2, Damping = 0 });
        var (angle, inertia) = (grid.Machines[1].Angle, grid.Machines[1].Inertia);
        var critical = Math.Acos(((Math.PI - (2 * angle)) * Math.Sin(angle)) - Math.Cos(angle));
        Assert.Equal(Math.Sqrt(2 * inertia * (critical - angle) / 0.8), Study(grid).Faults[0].Simulated.Stable, 2e-4);
    }

    // The reference times are from an independent floating-point study of the same two models.
    [Theory]
    [InlineData(false, 0.1972, 0.169)]
    [InlineData(true, 0.4334, 0.35)]
    public void The_proved_time_is_near_the_reference_and_below_the_simulated_one(
        bool preservesNetwork, double simulated, double proved)
    {
        var options = Textbook with { Model = preservesNetwork ? GridModel.NetworkPreserving : GridModel.Classical };
        var fault = Study(Read(NineBus, NineMachines, options), proves: true).Faults[0];
        Assert.Equal(simulated, fault.Simulated.Stable, 3e-4);
        Assert.InRange(fault.Proof!.Seconds, 0.97 * proved, simulated);
    }

    [Fact]
    public void All_faults_are_ranked_and_proved_the_same_on_any_threads()
    {
        (int Bus, double Simulated, double Proved)[] Times(int threads) =>
        [
            .. Study(Read(NineBus, NineMachines), proves: true, threads).Faults
                .Select(fault => (fault.Bus.Number, fault.Simulated.Stable, fault.Proof!.Seconds)),
        ];

        var times = Times(threads: 1);
        Assert.Equal(Enumerable.Range(1, 9), times.Select(time => time.Bus).Order());
        Assert.Equal(times.OrderBy(time => time.Simulated), times);
        Assert.Equal(times, Times(threads: 3));
    }

    [Fact]
    public void A_fault_that_is_survived_for_ever_has_no_unstable_time()
    {
        var grid = Read(Raw("3, 'C', 230", lines: "2, 3, '1', 0, 5"), OneMachine, new() { Fault = 3 });
        Assert.Equal(new CriticalTime(FaultRun.Longest, null), Study(grid).Faults[0].Simulated);
    }

    [Fact]
    public void A_trip_that_leaves_no_equilibrium_is_unstable_at_once()
    {
        var (text, options) = (Raw(lines: "1, 2, '2', 0, 3"), new GridOptions { Trip = new(2, 1) });
        var result = Study(Read(text, OneMachine, options with { Fault = 2 }), proves: true);
        Assert.Equal((new CriticalTime(0, 0), NoProofs.NoEquilibrium), (result.Faults[0].Simulated, result.NoProofs));
        Assert.Contains("no stable equilibrium", Refusal(text, OneMachine, options));
        Assert.Contains(
            "1-2:2 open", new GridImport().Write(Read(text, OneMachine, new() { Trip = Trip.Parse("1-2:2") })));
    }

    [Theory]
    [InlineData(77, "5-7", "there is no bus 77")]
    [InlineData(7, "5-9", "Those at bus 5 are: 5-4:1 and 5-7:1")]
    [InlineData(7, "2-7", "case:34:8: --trip 2-7 splits the grid: it cuts off bus 2")]
    public void An_impossible_fault_or_trip_is_refused(int bus, string trip, string message) =>
        Assert.Contains(message, Refusal(NineBus, NineMachines, new() { Fault = bus, Trip = Trip.Parse(trip) }));

    [Fact]
    public void A_negative_reactance_that_unsettles_the_preserved_network_is_named()
    {
        var text = Raw("3, 'C', 230", lines: "2, 3, '1', 0, -0.1\n3, 1, '1', 0, 0.5");
        Assert.Contains(
            "1 negative reactance", Refusal(text, OneMachine, new() { Model = GridModel.NetworkPreserving }));
    }

    [Theory]
    [InlineData(false, false, false)]
    [InlineData(false, true, false)]
    [InlineData(false, true, true)]
    [InlineData(true, false, true)]
    [InlineData(true, true, false)]
    public void The_written_model_has_the_simulated_equations(bool preservesNetwork, bool hasInputs, bool isJson)
    {
        var options = Textbook with { Model = preservesNetwork ? GridModel.NetworkPreserving : GridModel.Classical };
        var grid = Read(NineBus, NineMachines, options);
        var model = ModelReader.Parse(new GridImport(0.2, hasInputs, isJson).Write(grid));
        var before = new ReducedNetwork(grid, grid.Case.Branches);
        var system = PostFaultSystem.Of(grid, before);
        var state = new FaultRun(before, grid.FaultedBuses[0], system, CancellationToken.None).StateAt(0.2);
        var rates = new double[state.Length];
        system.Field.Evaluate(state, rates);

        Assert.Empty(model.Warnings);
        double[] start = [.. model.Initial.Select(value => value!.Value.Middle.ToDouble()), .. model.Offsets];
        foreach (var written in Writing.ModelWriter.For(system, hasInputs).Parts.SelectMany(part => part.States))
        {
            var k = model.StateNames.IndexOf(written.Name);
            Assert.Equal(written.ValueIn(system.Equilibrium!), model.Equilibrium[k], 1e-8);
            Assert.Equal(written.ValueIn(rates), Models.Expressions.Evaluation.ValueAt(model.Written[k], start), 1e-5);
        }
    }

    [Fact]
    public void The_stiff_stepper_follows_the_explicit_one()
    {
        var grid = Read(NineBus, NineMachines, Textbook with { Model = GridModel.NetworkPreserving });
        var system = (PreservingSystem)PostFaultSystem.Of(grid, new ReducedNetwork(grid, grid.Case.Branches));
        double[] After(Integrator integrator)
        {
            var motion = new Motion(system.Field, integrator, CancellationToken.None);
            motion.Start(FaultRun.WithoutFault(system));
            motion.Advance(0.1);
            return motion.State.ToArray();
        }

        var size = system.Equilibrium!.Length;
        var exact = After(new([.. Enumerable.Repeat(1.0, size)], []) { OnlyStepper = new DormandPrince(size) });
        Assert.All(exact.Zip(After(system.NewIntegrator())), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
    }
}
