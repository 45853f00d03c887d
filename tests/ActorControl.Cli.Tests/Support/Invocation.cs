using System.Text.Json.Nodes;

namespace ActorControl.Cli.Tests;

/// <summary>A command that has run in this process.</summary>
internal sealed record Invocation(int Code, string Output, string Errors)
{
    public static async Task<Invocation> Of(string[] args, CancellationToken cancellation = default)
    {
        using StringWriter output = new(), errors = new();
        var code = await App.RunAsync(args, new Terminal(output, errors), cancellation);
        return new Invocation((int)code, output.ToString(), errors.ToString());
    }

    /// <summary>Runs a command that must exit with the given code, and shows all that it said if it does not.</summary>
    public static async Task<Invocation> Expect(int code, params string[] args)
    {
        var invocation = await Of(args);
        Assert.True(invocation.Code == code, invocation.ToString());
        return invocation;
    }

    public static JsonObject Json(string folder, string file = "result.json") =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(folder, file)))!.AsObject();

    /// <summary>The part of a result that must not depend on how it was computed.</summary>
    public static string Claims(string folder)
    {
        var result = Json(folder);
        result.Remove("run");
        return result.ToJsonString();
    }
}
