using System.Text.Json.Nodes;
using ActorControl.Models;

namespace ActorControl.Reporting.Tests;

/// <summary>
/// Whatever is done to a stored file, the answer is a verdict or an error with a place, and a false claim stays
/// rejected.
/// </summary>
public sealed class ReaderFuzzTests : IDisposable
{
    private static readonly string[] Strangers =
    [
        "null", "true", "0", "-1", "1e308", "5e-324", "1e999", "[]", "{}", "[[]]", "[[1, 2, 3, 4, 5, 6, 7, 8, 9]]",
        "\"\"", "\"1\"", "\"x^999999\"",
        "\"x*q\"", "\"(x + y + v + w + z)^60\"", "\"x + y\"", "{\"a\": 1}", "{\"basis\": [\"x\"], \"rows\": [[1e300]]}",
    ];

    private readonly StoredRun _run = new();
    private readonly NetworkModel _model = StoredRun.Model();

    [Theory]
    [InlineData("certificates.json")]
    [InlineData("result.json")]
    [InlineData("lyapunov.json")]
    public void Damaged_bytes_give_a_verdict_or_an_error_with_a_place(string file)
    {
        var (random, original) = (new Random(1), File.ReadAllBytes(_run[file]));
        var outcomes = Enumerable.Range(0, 200).Select(_ =>
        {
            var (at, noise) =
                (random.Next(original.Length), random.GetItems("{}[]\",:-e019x^*\\\0é"u8, random.Next(3)));
            File.WriteAllBytes(
                _run[file], [.. original[..at], .. noise, .. original.Skip(at + (1 << random.Next(14)) - 1)]);
            return Holds();
        });

        Assert.InRange(outcomes.Count(holds => holds is null), 100, 200);
    }

    [Theory]
    [InlineData("certificates.json")]
    [InlineData("result.json")]
    public void No_value_put_anywhere_gets_a_false_bound_accepted(string file)
    {
        _run.Set("result.json", "subsystems/a/bound/y", "0.12");
        _run.Set("result.json", "totalEffort", "0.22549315540220124");
        var (random, original) = (new Random(2), _run.Read(file));
        var outcomes = Enumerable.Range(0, 300).Select(_ =>
        {
            var copy = original.DeepClone();
            Descend(copy, random).ReplaceWith(JsonNode.Parse(Strangers[random.Next(Strangers.Length)]));
            File.WriteAllText(_run[file], copy.ToJsonString());
            return Holds();
        });

        Assert.Equal([null, false], outcomes.Distinct().Order());
    }

    public void Dispose() => _run.Dispose();

    private static JsonNode Descend(JsonNode node, Random random)
    {
        JsonNode?[] children = node switch
        {
            JsonObject members => [.. members.Select(member => member.Value)],
            JsonArray items => [.. items],
            _ => [],
        };
        return children.Length == 0 || (node.Parent is not null && random.Next(10) == 0)
            ? node
            : Descend(children[random.Next(children.Length)]!, random);
    }

    /// <summary>The verdict, or null for a refusal.</summary>
    private bool? Holds()
    {
        try
        {
            return _run.Folder.Verify(_model).Holds;
        }
        catch (InputException refusal)
        {
            Assert.Matches(@"\.json:\d+:\d+: ", refusal.Message);
            return null;
        }
    }
}
