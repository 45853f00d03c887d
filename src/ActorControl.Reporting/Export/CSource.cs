namespace ActorControl.Reporting.Export;

/// <summary>The controller in C99, with no allocation, no mutable data and no dependency but libm.</summary>
internal sealed class CSource
{
    private const string WholeSignature = "void controller(const double state[], double input[])";
    private const string InsideSignature = "int controller_is_inside(const double state[])";

    private readonly CodeWriter _code = new(Dialect.C);
    private readonly Controller _controller;
    private readonly FunctionBodies _bodies;

    private CSource(Controller controller)
    {
        (_controller, _bodies) = (controller, new FunctionBodies(controller, _code));
        _code.WriteHeader(controller);
    }

    /// <summary>The two files carry one number, so that neither compiles with the other from another export.</summary>
    public static SourceFile[] Of(Controller controller)
    {
        var source = new CSource(controller).Source();
        var id = $"0x{SourceFile.Digest(source.ToString())[..8]}";
        source.Lines($"""

            #if CONTROLLER_ID != {id}
            #error "controller.h and controller.c come from different exports."
            #endif
            """);
        return [new("controller.c", source), new("controller.h", new CSource(controller).Header(id))];
    }

    private static string Signature(LocalController part) => $"void {part.Name}(const double state[], double input[])";

    private CodeWriter Header(string id)
    {
        _code.Lines($$"""

            #ifndef CONTROLLER_H
            #define CONTROLLER_H

            #ifdef __cplusplus
            extern "C" {
            #endif

            // Tells this export from others.
            #define CONTROLLER_ID {{id}}

            // The lengths of state[] and input[].
            #define CONTROLLER_STATES {{_controller.StateCount}}
            #define CONTROLLER_INPUTS {{_controller.Inputs.Length}}

            """);
        WritePositions();
        Declare(ControllerWording.Laws, WholeSignature);
        Declare($"{ControllerWording.ProvedSet} That needs a build without -ffast-math.", InsideSignature);
        foreach (var part in _controller.Parts)
        {
            Declare(ControllerWording.Of(part), Signature(part));
        }

        _code.Lines("""

            #ifdef __cplusplus
            }
            #endif

            #endif
            """);
        return _code;
    }

    private void WritePositions()
    {
        foreach (var (state, description) in ControllerWording.OfStates(_controller).Index())
        {
            _code.Comment(description);
            _code.Lines($"#define CONTROLLER_STATE_{_controller.Words[state]} {state}");
        }

        foreach (var (k, actuator) in _controller.Inputs.Index())
        {
            _code.Comment(ControllerWording.Of(actuator));
            _code.Lines($"#define CONTROLLER_INPUT_{_controller.Words[actuator.Input.Variable]} {k}");
        }
    }

    private void Declare(string comment, string signature)
    {
        _code.Lines();
        _code.Comment(comment);
        _code.Lines($"{signature};");
    }

    private CodeWriter Source()
    {
        _code.Lines("""

            #include "controller.h"

            #include <float.h>
            #include <math.h>

            #if DBL_MANT_DIG < 53
            #error "The proved coefficients need a double of 64 bits."
            #endif
            """);
        foreach (var part in _controller.Parts)
        {
            Define(ControllerWording.Of(part), Signature(part), () =>
            {
                MarkUnused(part.Inputs.Any(input => input.Law is { Law.IsZero: false }), !part.Inputs.IsEmpty);
                _bodies.WriteLaws(part);
            });
        }

        Define(ControllerWording.Laws, WholeSignature, WriteCalls);
        WriteIntegrals();
        foreach (var test in _controller.Tests)
        {
            var signature = $"static int {test.Name}(const double state[])";
            DefineTest(test.Description, signature, () => _bodies.WriteTest(test));
        }

        DefineTest(ControllerWording.ProvedSet, InsideSignature, _bodies.WriteAllTests);
        return _code;
    }

    private void WriteCalls()
    {
        MarkUnused(usesState: !_controller.Inputs.IsEmpty, usesInput: !_controller.Inputs.IsEmpty);
        foreach (var part in _controller.Parts.Where(part => !part.Inputs.IsEmpty))
        {
            var states = part.Subsystem.States;
            var own = states[^1] - states[0] == states.Length - 1
                ? $"&state[{states[0]}]"
                : $"(const double[]){{{string.Join(", ", states.Select(state => $"state[{state}]"))}}}";
            _code.Statement($"{part.Name}({own}, &input[{part.FirstInput}]);");
        }
    }

    private void MarkUnused(bool usesState, bool usesInput)
    {
        if (!usesState)
        {
            _code.Lines(usesInput ? "(void)state;" : "(void)state;\n(void)input;");
        }
    }

    private void WriteIntegrals()
    {
        if (!_controller.Integrals.Any())
        {
            return;
        }

        const string Signature = "static double quadrature(double (*term)(double), double upper, int panels)";
        Define(ControllerWording.Integrals, Signature, () =>
        {
            _code.Assign("static const double nodes[]", $"{{{Dialect.Numbers(Quadrature.Nodes)}}}");
            _code.Assign("static const double weights[]", $"{{{Dialect.Numbers(Quadrature.Weights)}}}");
            _code.Lines($$"""
                const double at_rest = term(0.0), width = upper/panels;
                double sum = 0.0;
                for (int panel = 0; panel < panels; panel++) {
                    for (int k = 0; k < {{Quadrature.Nodes.Length}}; k++) {
                        sum += weights[k]*(term((panel + nodes[k])*width) - at_rest);
                    }
                }
                return sum*width;
                """);
        });
        foreach (var integral in _controller.Integrals)
        {
            Define(
                ControllerWording.Term,
                $"static double {integral.Name}(double s)",
                () => _code.Statement($"return {_bodies.ValueOf(integral)};"));
        }
    }

    private void DefineTest(string comment, string signature, Action conditions) =>
        Define(comment, signature, conditions + (() => _code.Lines("return 1;")));

    private void Define(string comment, string signature, Action body)
    {
        _code.Lines();
        _code.Comment(comment);
        _code.Block($"{signature}\n{{", body, "}");
    }
}
