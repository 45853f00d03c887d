using ActorControl.Certificates;
using ActorControl.Control.Design;
using ActorControl.Models;
using ActorControl.Protocol;

namespace ActorControl.Reporting.Tests;

public class ReasonTests
{
    [Theory]
    [InlineData("-0.0001*x", "of only about 0.0002, and min-decay-rate is 0.001. Try a lower min-decay-rate")]
    [InlineData("x", "cannot be made to decay exponentially near the equilibrium. Try a 'controlled' state")]
    public async Task A_subsystem_that_is_too_slow_on_its_own_does_not_blame_the_coupling(string rate, string reason)
    {
        var subsystems = $"a.dynamics.x = {rate} + 1e-6*y, b.dynamics.y = -y, b.controlled = [y]";
        var model = ModelReader.Parse($"subsystems {{ {subsystems} }}, initial.x = 1, design.policy = local");

        var result = await new Designer().DesignAsync(model);

        Assert.Contains(reason, result.Design.Subsystems[0].Reason);
    }

    [Fact]
    public async Task Regions_reach_the_user_in_words_and_can_be_passed_back()
    {
        var model = ModelReader.Parse("subsystems.s { dynamics.x = x, controlled = [x] }, initial.x = 1");

        var regions = await new Designer().FindRegionsAsync(model);
        var result = await new Designer().DesignAsync(model, regions);

        Assert.StartsWith("it is unstable alone", regions.Subsystems[0].Reason);
        Assert.StartsWith("V is the quadratic cost", Assert.Single(regions.Subsystems[0].Notes));
        Assert.Same(regions.Subsystems[0], result.Regions.Subsystems[0]);
        Assert.True(result.Design.IsCertified);
    }

    [Fact]
    public void A_failed_redesign_gives_its_time_and_a_few_names() => Assert.Equal(
        "The redesign at t = 1.5 failed, and the old laws ran on. No design was found for a, b, c, d, e and 1 more.",
        Reasons.Of(new NetworkFailure.Infeasible(new(["a", "b", "c", "d", "e", "f"])) { RedesignTime = 1.5 }));

    [Fact]
    public void Every_failure_and_note_has_words()
    {
        var layers = new[] { typeof(Failure), typeof(DesignFailure), typeof(NetworkFailure) };
        var cases = layers.SelectMany(type => type.Assembly.GetTypes()).Where(type => type.IsSealed).ToArray();

        var failures = cases.Where(typeof(Failure).IsAssignableFrom).Select(Any).Cast<Failure>();
        Assert.All(failures, failure => Assert.NotEmpty(Reasons.Of(failure)));
        Assert.All(cases.Where(typeof(Note).IsAssignableFrom), type => Assert.NotEmpty(Reasons.Of((Note)Any(type))));
    }

    private static object Any(Type type)
    {
        if (type == typeof(Limits))
        {
            return new Limits(-1, 1);
        }

        if (type == typeof(ImmutableArray<string>))
        {
            return ImmutableArray.Create("name");
        }

        if (type == typeof(ImmutableArray<double>))
        {
            return ImmutableArray.Create(1.0);
        }

        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ImmutableArray<>))
        {
            return type.GetField(nameof(ImmutableArray<int>.Empty))!.GetValue(null)!;
        }

        return type == typeof(string) ? "text"
            : type.GetConstructors() is [var only] ? only.Invoke([.. only.GetParameters().Select(Argument)])
            : Activator.CreateInstance(type)!;
    }

    private static object Argument(System.Reflection.ParameterInfo parameter) => Any(parameter.ParameterType);
}
