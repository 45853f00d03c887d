using System.Text;
using System.Text.Json.Nodes;
using ActorControl.Certificates.Files;
using ActorControl.Models;
using ActorControl.Tests;

namespace ActorControl.Reporting.Tests;

/// <summary>A file that is read in parts means what a short one does, and its errors have the same places.</summary>
public sealed class LongFileTests : IDisposable
{
    private const int Members = 20_000;

    private static readonly string[] Stored = ["result.json", "lyapunov.json", "certificates.json"];

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("format-1", "utf-8")]
    [InlineData("format-2", "utf-8")]
    [InlineData("format-1", "utf-16")]
    public void A_result_verifies_with_its_keys_reversed_and_every_object_split(string original, string encoding)
    {
        using var run = new StoredRun(original);
        foreach (var file in Stored)
        {
            var reversed = Reversed(run.Read(file))!.ToJsonString();
            var padded = reversed.Replace("{", "{" + new string('\n', JsonText.BlockBytes));
            File.WriteAllText(run[file], padded, Encoding.GetEncoding(encoding));
        }

        Assert.Empty(run.Verify().Failures);
        Assert.False(run.Verify("design.min-decay-rate=1").Holds);
    }

    [Fact]
    public void Every_member_of_a_long_object_is_read()
    {
        using var file = Open("\"last\": [1, -1]");

        var members = file.Root["all"].Members().ToArray();

        Assert.Equal(Members + 1, members.Length);
        Assert.All(members[..^1].Index(), each => Assert.Equal((each.Index, 0.5), each.Item.Value.Pair()));
    }

    [Theory]
    [InlineData("\"é\": [1, true]", 10, "expected a number")]
    [InlineData("\"é\": [1, ?]", 10, "not valid JSON")]
    [InlineData("\"é\": 1, \"k7\": 2", 9, "appears twice")]
    public void An_error_far_into_a_file_has_its_line_and_column(string lastMember, int column, string cause)
    {
        var error = Assert.Throws<InputException>(() =>
        {
            using var file = Open(lastMember);
            file.Root["all"]["é"].Pair();
        });

        Assert.Equal((Members + 2, column), (error.Line, error.Column));
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void A_file_over_the_limit_is_refused_with_the_option_that_lifts_it()
    {
        var path = _scratch.Write("long.json", """{ "format": 1 }""");

        Assert.Contains("--no-size-limits", Assert.Throws<InputException>(() => JsonFile.Open(path, 10)).Message);
    }

    public void Dispose() => _scratch.Dispose();

    private static JsonNode? Reversed(JsonNode? node) => node switch
    {
        JsonObject all => new JsonObject(all.Reverse().Select(m => KeyValuePair.Create(m.Key, Reversed(m.Value)))),
        JsonArray items => new JsonArray([.. items.Select(Reversed)]),
        _ => node?.DeepClone(),
    };

    private JsonFile Open(string lastMember)
    {
        var members = string.Concat(Enumerable.Range(0, Members).Select(k => $"\"k{k}\": [{k}, 0.5],\n"));
        var text = $"{{ \"all\": {{\n{members}{lastMember} }}, \"format\": 1 }}";
        return JsonFile.Open(_scratch.Write("long.json", text), long.MaxValue);
    }
}
