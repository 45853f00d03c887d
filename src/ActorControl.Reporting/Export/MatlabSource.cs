namespace ActorControl.Reporting.Export;

/// <summary>The controller as a function file for MATLAB and Octave, with no toolbox.</summary>
internal sealed class MatlabSource
{
    private readonly CodeWriter _code = new(Dialect.Matlab);
    private readonly Controller _controller;
    private readonly FunctionBodies _bodies;

    private MatlabSource(Controller controller) =>
        (_controller, _bodies) = (controller, new FunctionBodies(controller, _code));

    private IEnumerable<LocalController> Controlled => _controller.Parts.Where(part => !part.Inputs.IsEmpty);

    public static SourceFile[] Of(Controller controller) => [new("controller.m", new MatlabSource(controller).Write())];

    private CodeWriter Write()
    {
        WriteHelp();
        _code.Block("function [input, inside] = controller(state)", WriteCalls, "end");
        foreach (var part in Controlled)
        {
            Define(ControllerWording.Of(part), $"input = {part.Name}(state)", () =>
            {
                _code.Lines($"input = zeros({part.Inputs.Length}, 1);");
                _bodies.WriteLaws(part);
            });
        }

        DefineTest(ControllerWording.ProvedSet, "is_inside", _bodies.WriteAllTests);
        foreach (var test in _controller.Tests)
        {
            DefineTest(test.Description, test.Name, () => _bodies.WriteTest(test));
        }

        WriteIntegrals();
        return _code;
    }

    /// <summary>The comment before the first function is what <c>help controller</c> prints.</summary>
    private void WriteHelp()
    {
        _code.WriteHeader(_controller);
        _code.Comment("");
        _code.Comment(ControllerWording.Laws, label: "input:    ");
        _code.Comment(ControllerWording.ProvedSet, label: "inside:   ");
        _code.Comment("");
        foreach (var (state, description) in ControllerWording.OfStates(_controller).Index())
        {
            _code.Comment(description, label: $"state({state + 1}): ");
        }

        foreach (var (k, actuator) in _controller.Inputs.Index())
        {
            _code.Comment(ControllerWording.Of(actuator), label: $"input({k + 1}): ");
        }
    }

    private void WriteCalls()
    {
        _code.Lines($"""
            if numel(state) ~= {_controller.StateCount} || ~isreal(state)
                error('controller:state', 'The state must be a real vector of length {_controller.StateCount}.');
            end
            state = double(state(:));
            input = zeros({_controller.Inputs.Length}, 1);
            """);
        foreach (var part in Controlled)
        {
            var own = string.Join(", ", part.Subsystem.States.Select(state => state + 1));
            var (first, last) = (part.FirstInput + 1, part.FirstInput + part.Inputs.Length);
            _code.Assign(first == last ? $"input({first})" : $"input({first}:{last})", $"{part.Name}(state([{own}]))");
        }

        _code.Lines("inside = nargout > 1 && is_inside(state);");
    }

    private void WriteIntegrals()
    {
        if (!_controller.Integrals.Any())
        {
            return;
        }

        Define(ControllerWording.Integrals, "total = quadrature(term, upper, panels)", () =>
        {
            _code.Assign("nodes", $"[{Dialect.Numbers(Quadrature.Nodes)}]");
            _code.Assign("weights", $"[{Dialect.Numbers(Quadrature.Weights)}]");
            _code.Lines("""
                at_rest = term(0.0);
                width = upper/panels;
                total = 0.0;
                for panel = 0:panels - 1
                    for k = 1:numel(nodes)
                        total = total + weights(k)*(term((panel + nodes(k))*width) - at_rest);
                    end
                end
                total = total*width;
                """);
        });
        foreach (var integral in _controller.Integrals)
        {
            Define(
                ControllerWording.Term,
                $"value = {integral.Name}(s)",
                () => _code.Assign("value", _bodies.ValueOf(integral).ToString()));
        }
    }

    private void DefineTest(string comment, string name, Action conditions) =>
        Define(comment, $"inside = {name}(state)", conditions + (() => _code.Lines("inside = true;")));

    private void Define(string comment, string signature, Action body)
    {
        _code.Lines();
        _code.Comment(comment);
        _code.Block($"function {signature}", body, "end");
    }
}
