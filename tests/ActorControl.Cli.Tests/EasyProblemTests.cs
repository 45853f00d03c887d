using System.Text.Json.Nodes;
using ActorControl.Models;
using ActorControl.Tests;

namespace ActorControl.Cli.Tests;

/// <summary>Problems with a plain answer get it under the default settings.</summary>
public sealed class EasyProblemTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("huge-gain", 0)]
    [InlineData("needless-no-design", 4.86)]
    [InlineData("stable-chain", 0)]
    [InlineData("hundred-states", 0)]
    public async Task A_case_needs_no_more_than_its_known_effort(string name, double effort) =>
        Assert.InRange(await Effort(ModelReader.Load($"cases/reported/{name}.json")), 0, effort);

    [Theory]
    [InlineData(10, 1, 1)]
    [InlineData(16, 1, 1)]
    [InlineData(8, 100, 8)]
    [InlineData(8, 0.01, 3)]
    public async Task A_filter_whose_poles_coincide_needs_no_control(int order, double speed, int disturbed)
    {
        // The last rate is the rest of (d/dt + speed)^order applied to x1.
        var terms = Enumerable.Range(0, order)
            .Select(k => $"- {MathNet.Numerics.SpecialFunctions.Binomial(order, k)}*p^{order - k}*x{k + 1}");
        var model = new ModelBuilder()
            .Parameter("p", speed)
            .Subsystem("s", s =>
            {
                for (var k = 1; k <= order; k++)
                {
                    s.State($"x{k}", k < order ? $"x{k + 1}" : string.Concat(terms));
                }
            })
            .Initial($"x{disturbed}", 1);

        Assert.Equal(0, await Effort(model.Build()));
    }

    [Theory]
    [InlineData("-z + 0.3*x", "-x + c*x^3 + 0.3*z")]
    [InlineData("-z + z*x", "-x + c*x^2")]
    [InlineData("0.5*z + 0.3*x", "-x + c*x^3 + 0.3*z")]
    public async Task A_weaker_nonlinearity_costs_no_more_effort(string rateOfZ, string rateOfX)
    {
        Task<double> EffortAt(double c) => Effort(new ModelBuilder()
            .Parameter("c", c)
            .Subsystem("a", s => s.State("z", rateOfZ).Control("z"))
            .Subsystem("b", s => s.State("x", rateOfX).Control("x"))
            .Initial("z", 0.5)
            .Initial("x", 0.5)
            .Build());
        var before = await EffortAt(1);

        foreach (var c in (double[])[1e-2, 1e-4, 1e-8, 1e-12, 0])
        {
            var effort = await EffortAt(c);
            Assert.True(effort <= 1.01 * before, $"{effort} at c = {c}, after {before}");
            before = effort;
        }
    }

    /// <summary>The second design wins in the first case, and loses in the other.</summary>
    [Theory]
    [InlineData("reported/huge-gain", "x")]
    [InlineData("networks/spring-chain", "x1")]
    public async Task A_second_design_with_fitted_functions_survives_faults_and_a_redesign(string name, string state)
    {
        string[] model = [$"cases/{name}.json", "--set", $"disturbances=[{{ time = 9, add.{state} = 0.7 }}]"];

        await Invocation.Expect(0, ["run", .. model, "--out", _scratch["calm"]]);
        await Invocation.Expect(0, ["run", .. model, "--out", _scratch["faulty"], "--faults", "all"]);

        Assert.NotEmpty(Invocation.Json(_scratch["calm"])["redesigns"]!.AsArray());
        Assert.Equal(Invocation.Claims(_scratch["calm"]), Invocation.Claims(_scratch["faulty"]));
        await Invocation.Expect(0, ["verify", .. model, _scratch["faulty"]]);
    }

    [Fact]
    public async Task The_order_of_the_keys_does_not_change_the_effort()
    {
        var random = new Random(1);
        JsonNode Shuffled(JsonNode node) => node is JsonObject members
            ? new JsonObject(members.OrderBy(_ => random.Next())
                .Select(member => KeyValuePair.Create(member.Key, (JsonNode?)Shuffled(member.Value!))))
            : node.DeepClone();
        var nine = JsonNode.Parse(File.ReadAllText("cases/networks/van-der-pol-9.json"))!;
        var effort = await Effort(ModelReader.Parse(nine.ToJsonString()));

        for (var trial = 0; trial < 3; trial++)
        {
            Assert.Equal(1, await Effort(ModelReader.Parse(Shuffled(nine).ToJsonString())) / effort, 1e-6);
        }
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>The effort of a design that is certified, and whose files verify.</summary>
    private async Task<double> Effort(NetworkModel model)
    {
        var (result, folder) = (await new Designer().DesignAsync(model), new ResultFolder(_scratch.Root));
        Assert.True(result.Design.IsCertified, result.Explain());
        folder.Save(result);
        Assert.Empty(folder.Verify(model).Failures);
        return result.Design.TotalEffort;
    }
}
