using System.Text.RegularExpressions;
using ActorControl.Models;

namespace ActorControl.Cli.Tests;

/// <summary>Where the equations rule out every design, the reason says so, and blames no function or method.</summary>
public class CauseTests
{
    [Theory]
    [InlineData("unreached-state", "the state heat is unstable, with a growth rate of 0.5, and no input reaches it")]
    [InlineData("conservation-law", "the quantity A + B is conserved, and no input changes it")]
    public async Task The_failed_subsystem_has_the_cause_as_its_reason(string name, string cause)
    {
        var design = (await new Designer().DesignAsync(ModelReader.Load($"cases/reported/{name}.json"))).Design;

        Assert.StartsWith(cause, design.Subsystems[0].Reason);
        Assert.Null(design.Reason);
    }

    [Theory]
    [InlineData("a.dynamics { x = y, y = y - x, z = x - z }, a.controlled = [z]", "motion of x and y is unstable")]
    [InlineData("a.dynamics.x = 2*y - x, b.dynamics.y = 2*x - y", "of 1, and the model has no input")]
    [InlineData("a { dynamics { x = x + u, y = y + 2*u, z = -z }, inputs = [u] }", "motion of x and y is unstable")]
    [InlineData("a { dynamics { x = sin(x), y = u }, inputs = [u] }", "state x is unstable")]
    [InlineData("a.dynamics { x = y, y = -x }", "motion of x and y does not decay exponentially")]
    [InlineData("a.dynamics.x = y - x, b.dynamics.y = x - y", "x + y is conserved,")]
    [InlineData("a.dynamics { x = 2*y - 2*x^2 - 2*x, y = x^2 + x - y }", "x + 2*y is conserved,")]
    [InlineData("a { dynamics { x = u - x, y = x - u }, inputs = [u] }", "x + y is conserved,")]
    [InlineData("a.dynamics.x = sin(y - x), b.dynamics.y = sin(x - y)", "x + y is conserved to first order")]
    public async Task The_cause_is_found_within_and_across_subsystems(string subsystems, string cause)
    {
        var quoted = Regex.Replace(subsystems, @"(?<=[xyz] = )[^,}]+", rate => $"\"{rate.Value}\"");
        foreach (var policy in (string[])["local", "joint", "auto"])
        {
            var model = ModelReader.Parse(
                $"subsystems {{ {quoted} }}, initial.x = 0.1, design {{ policy = {policy}, max-rounds = 5 }}");

            Assert.Contains(cause, (await new Designer().DesignAsync(model)).Explain());
        }
    }

    [Fact]
    public async Task A_state_that_an_input_reaches_through_a_neighbour_is_not_blamed()
    {
        var model = ModelReader.Parse("""
            subsystems { a.dynamics.x = "x + y", b { dynamics.y = -y, controlled = [y] } }
            initial.x = 0.1, design.policy = local
            """);

        var result = await new Designer().DesignAsync(model);

        Assert.StartsWith("control design:", result.Design.Subsystems[0].Reason);
    }
}
