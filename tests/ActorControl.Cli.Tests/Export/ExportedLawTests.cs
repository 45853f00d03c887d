using System.Globalization;
using ActorControl.Reporting;
using ActorControl.Tests;
using static ActorControl.Reporting.ControllerLanguage;

namespace ActorControl.Cli.Tests.Export;

[Collection(nameof(Examples))]
public sealed class ExportedLawTests(Examples examples)
{
    private static readonly string[] AwkwardInputs = ["state", "end", "input", "lambda", "θ", "温度", "nan"];

    [Theory, InLanguage(C), InLanguage(Python), InLanguage(Matlab)]
    public Task Named_inputs_get_their_offset_and_the_law_of_time_0(ControllerLanguage language) =>
        AssertLaws("format-2-joint", language, "torque", "pump");

    [Theory, InLanguage(C), InLanguage(Python), InLanguage(Matlab)]
    public async Task Controlled_states_get_cubic_laws_that_use_a_shared_state(ControllerLanguage language)
    {
        Assert.Contains("q^3", (string)(await examples["cubic"]).Entries.Last()["control"]!["q"]!);
        await AssertLaws("cubic", language, "p", "q");
    }

    [Theory, InLanguage(C), InLanguage(Python), InLanguage(Matlab)]
    public Task Any_names_will_do_and_inputs_keep_the_order_of_the_file(ControllerLanguage language) =>
        AssertLaws("names", language, AwkwardInputs);

    [Theory, InLanguage(C), InLanguage(Python), InLanguage(Matlab)]
    public async Task Numbers_read_back_to_the_same_doubles(ControllerLanguage language)
    {
        // Each of these states leaves one number of the result, with no rounding on the way.
        var (named, plain) = (await examples["format-2"], await examples["format-1"]);

        var atRest = await ExportedCode.Ask(named, language, [named.Equilibrium]);
        var atUnits = await ExportedCode.Ask(plain, language, [[1, 0, 0, 1, 0]]);

        Assert.Equal([2.512005344573767, 2], atRest[0].Inputs);
        Assert.Equal([-0.14154021356917762, -0.10670687668569909], atUnits[0].Inputs);
    }

    [PythonFact]
    public async Task Python_lists_the_names_as_the_model_has_them()
    {
        var names = await ExportedCode.InPython<string[][]>(await examples["names"], "[STATES, INPUTS]");

        Assert.Equal(["int", "lambda", "input", "θ", "u03B8", "exp", "math", "pi"], names[0]);
        Assert.Equal(AwkwardInputs, names[1]);
    }

    [GccFact]
    public async Task A_subsystems_function_takes_its_own_states_and_a_clean_name_is_kept()
    {
        var example = await examples["names"];
        using var folder = new Scratch();
        example.Verification.Export(C, folder.Root);

        var output = await ExportedCode.CompileAndRun(folder, """
            #include <stdio.h>
            #include "controller.h"

            int main(void)
            {
                double input[1] = {0};
                controller_a_b_2((const double[]){0.25}, input);
                controller_a_b((const double[]){1, 1}, input);
                printf("%d %d %.17g", CONTROLLER_STATE_u03B8, CONTROLLER_INPUT_lambda, input[0]);
                return 0;
            }
            """);

        var law = example.Input("θ", [0, 0, 0, 0.25, 0, 0, 0, 0]);
        var printed = output.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture));
        Assert.Equal([4, 3, law], printed);
    }

    [GccFact]
    public async Task The_source_does_not_compile_with_the_header_of_another_export()
    {
        using Scratch folder = new(), other = new();
        (await examples["format-2"]).Verification.Export(C, folder.Root);
        (await examples["format-2-joint"]).Verification.Export(C, other.Root);
        File.Copy(other["controller.h"], folder["controller.h"], overwrite: true);

        var compiler = await Tool.Gcc.Try(folder.Root, "-c", "controller.c");

        Assert.Contains("come from different exports", compiler.Errors);
    }

    private async Task AssertLaws(string name, ControllerLanguage language, params string[] inputs)
    {
        var example = await examples[name];
        var states = example.StatesNearby(20);

        var answers = await ExportedCode.Ask(example, language, states);

        foreach (var (state, answer) in states.Zip(answers))
        {
            var proved = inputs.Select(input => example.Input(input, state));
            Assert.Equal(proved, answer.Inputs, (expected, actual) => Math.Abs(expected - actual) <= 1e-12);
        }
    }
}
