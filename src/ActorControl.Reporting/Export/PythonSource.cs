using System.Text;

namespace ActorControl.Reporting.Export;

/// <summary>The controller and the plant as a Python 3 module that imports only <c>math</c>.</summary>
internal sealed class PythonSource
{
    private readonly CodeWriter _code = new(Dialect.Python);
    private readonly Controller _controller;
    private readonly FunctionBodies _bodies;

    private PythonSource(Controller controller) =>
        (_controller, _bodies) = (controller, new FunctionBodies(controller, _code));

    public static SourceFile[] Of(Controller controller) =>
        [new("controller.py", new PythonSource(controller).Write())];

    private static string Literal(string text)
    {
        static string Escaped(Rune rune) =>
            rune.Value is not ('"' or '\\') && (rune.Value is >= ' ' and <= '~' || Rune.IsLetter(rune))
                ? rune.ToString()
                : $"\\U{rune.Value:X8}";

        return $"\"{string.Concat(text.EnumerateRunes().Select(Escaped))}\"";
    }

    private CodeWriter Write()
    {
        _code.WriteHeader(_controller);
        _code.Lines("\nimport math");
        WriteNames("STATES", _controller.Model.StateNames.Zip(ControllerWording.OfStates(_controller)));
        WriteNames("INPUTS", _controller.Inputs.Select(each => (each.Input.Name, ControllerWording.Of(each))));
        Define(ControllerWording.Laws, "controller(state)", WriteCalls);
        DefineTest(ControllerWording.ProvedSet, "is_inside", () =>
        {
            _code.Lines("state = _floats(state, len(STATES))");
            _bodies.WriteAllTests();
        });
        WritePlant();
        foreach (var part in _controller.Parts)
        {
            Define(ControllerWording.Of(part), $"{part.Name}(state)", () => WriteLaws(part));
        }

        foreach (var test in _controller.Tests)
        {
            DefineTest(test.Description, test.Name, () => _bodies.WriteTest(test));
        }

        WriteIntegrals();
        Define("Any sequence of numbers as a list of floats.", "_floats(values, count)", () => _code.Lines("""
            values = [float(value) for value in values]
            if len(values) != count:
                raise ValueError("Expected %d values, but got %d." % (count, len(values)))
            return values
            """));
        return _code;
    }

    private void WriteNames(string list, IEnumerable<(string Name, string Description)> entries)
    {
        void WriteEntries()
        {
            foreach (var (name, description) in entries)
            {
                _code.Comment(description);
                _code.Lines($"{Literal(name)},");
            }
        }

        _code.Block($"\n{list} = [", WriteEntries, "]");
    }

    private void WriteCalls()
    {
        _code.Lines("state = _floats(state, len(STATES))\ninput = []");
        foreach (var part in _controller.Parts.Where(part => !part.Inputs.IsEmpty))
        {
            var own = part.Subsystem.States.Select(state => $"state[{state}]");
            _code.Statement($"input += {part.Name}([{string.Join(", ", own)}])");
        }

        _code.Lines("return input");
    }

    private void WriteLaws(LocalController part)
    {
        _code.Lines($"state = _floats(state, {part.Subsystem.States.Length})\ninput = [0.0]*{part.Inputs.Length}");
        _bodies.WriteLaws(part);
        _code.Lines("return input");
    }

    private void WritePlant()
    {
        const string Purpose = "Each state's time derivative by the nominal open-loop equations. Where an equation has "
            + "no value all are NaN, so that an integrator can try a shorter step.";
        Define(Purpose, "plant(t, state, input)", () =>
        {
            _code.Lines("""
                state, input = _floats(state, len(STATES)), _floats(input, len(INPUTS))
                rate = [0.0]*len(STATES)
                """);
            _code.Block("try:", _bodies.WriteRates);
            _code.Lines("""
                except (ArithmeticError, ValueError):
                    return [math.nan]*len(STATES)
                return rate
                """);
        });
    }

    private void WriteIntegrals()
    {
        if (!_controller.Integrals.Any())
        {
            return;
        }

        Define(ControllerWording.Integrals, "quadrature(term, upper, panels)", () =>
        {
            _code.Assign("nodes", $"[{Dialect.Numbers(Quadrature.Nodes)}]");
            _code.Assign("weights", $"[{Dialect.Numbers(Quadrature.Weights)}]");
            _code.Lines("""
                at_rest, width = term(0.0), upper/panels
                return width*sum(
                    weight*(term((panel + node)*width) - at_rest)
                    for panel in range(panels) for node, weight in zip(nodes, weights))
                """);
        });
        foreach (var integral in _controller.Integrals)
        {
            Define(
                ControllerWording.Term,
                $"{integral.Name}(s)",
                () => _code.Statement($"return {_bodies.ValueOf(integral)}"));
        }
    }

    private void DefineTest(string comment, string name, Action conditions) =>
        Define(comment, $"{name}(state)", conditions + (() => _code.Lines("return True")));

    private void Define(string comment, string signature, Action body)
    {
        _code.Lines("\n");
        _code.Comment(comment);
        _code.Block($"def {signature}:", body);
    }
}
