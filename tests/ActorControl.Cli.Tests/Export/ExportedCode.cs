using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using ActorControl.Reporting;
using ActorControl.Tests;

namespace ActorControl.Cli.Tests.Export;

/// <summary>What an exported controller says of one state.</summary>
internal sealed record Answer(bool IsInside, double[] Inputs);

/// <summary>Exports a controller and calls it, as a user's program would.</summary>
internal static class ExportedCode
{
    public static readonly string[] StrictC = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic"];

    private const string CallerInC = """
        #include <stdio.h>
        #include "controller.h"

        int main(void)
        {
            double state[CONTROLLER_STATES], input[CONTROLLER_INPUTS + 1];
            FILE *file = fopen("states.txt", "r");
            for (;;) {
                for (int k = 0; k < CONTROLLER_STATES; k++) {
                    if (fscanf(file, "%lf", &state[k]) != 1) return 0;
                }
                controller(state, input);
                printf("%d", controller_is_inside(state));
                for (int k = 0; k < CONTROLLER_INPUTS; k++) printf(" %.17g", input[k]);
                printf("\n");
            }
        }
        """;

    private const string CallerInPython = """
        from controller import controller, is_inside
        for line in open("states.txt"):
            state = [float(word) for word in line.split()]
            print(int(is_inside(state)), *controller(state))
        """;

    private const string CallerInMatlab = """
        states = load('states.txt');
        for k = 1:size(states, 1)
            [input, inside] = controller(states(k, :));
            fprintf('%.17g ', [inside; input]);
            fprintf('\n');
        end
        """;

    public static async Task<Answer[]> Ask(Example example, ControllerLanguage language, IEnumerable<double[]> states)
    {
        using var folder = new Scratch();
        example.Verification.Export(language, folder.Root);
        File.WriteAllLines(folder["states.txt"], states.Select(state => string.Join(' ', state.Select(Text))));
        var output = await (language switch
        {
            ControllerLanguage.C => CompileAndRun(folder, CallerInC),
            ControllerLanguage.Python => Tool.Python.Run(folder.Root, "-W", "error", "-c", CallerInPython),
            _ => Tool.Octave.Run(folder.Root, "--norc", "--no-history", "--quiet", "--eval", CallerInMatlab),
        });
        var rows = output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Assert.Equal(states.Count(), rows.Length);
        static Answer Read(string[] words) => new(words[0] == "1", [.. words[1..].Select(Number)]);
        return [.. rows.Select(row => Read(row.Split(' ')))];
    }

    /// <summary>The value of a Python expression, with everything of the exported module in scope.</summary>
    public static async Task<T> InPython<T>(Example example, string expression)
    {
        using var folder = new Scratch();
        example.Verification.Export(ControllerLanguage.Python, folder.Root);
        var script = folder.Write("ask.py", $"import json\nfrom controller import *\nprint(json.dumps({expression}))");
        return JsonNode.Parse(await Tool.Python.Run(folder.Root, script)).Deserialize<T>()!;
    }

    public static async Task<string> CompileAndRun(Scratch folder, string main)
    {
        folder.Write("main.c", main + "\n");
        await Tool.Gcc.Run(folder.Root, [.. StrictC, "main.c", "controller.c", "-lm", "-o", "main"]);
        var run = await Tool.Start(folder["main"], folder.Root);
        Assert.Equal(0, run.Code);
        return run.Output;
    }

    private static string Text(double value) =>
        value.ToString(CultureInfo.InvariantCulture).Replace("Infinity", "Inf", StringComparison.Ordinal);

    private static double Number(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
}
