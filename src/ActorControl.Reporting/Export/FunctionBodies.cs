using ActorControl.Algebra;
using ActorControl.Models.Expressions;

namespace ActorControl.Reporting.Export;

/// <summary>
/// Writes the arithmetic of the generated functions, which is the same in every language. It reads the array
/// <c>state</c>, and a function's frame is the caller's to write.
/// </summary>
internal sealed class FunctionBodies(Controller controller, CodeWriter code)
{
    private Dialect Dialect => code.Dialect;

    /// <summary>Fills <c>input</c> with a subsystem's inputs, where <c>state</c> holds its own states.</summary>
    public void WriteLaws(LocalController part)
    {
        Polynomial<double>[] laws = [.. part.Inputs.Select(input => input.Law?.Law ?? Polynomial<double>.Zero)];
        var formulas = InDeviations(laws, positionOf: part.Subsystem.States.IndexOf);
        foreach (var (k, law) in laws.Index())
        {
            var offset = part.Inputs[k].Offset;
            var value = law.IsZero ? Formula.Of(offset)
                : offset == 0 ? formulas.Of(law)
                : formulas.Sum([Formula.Of(offset), formulas.Of(law)]);
            code.Assign(Dialect.Element("input", k), value.ToString());
        }
    }

    /// <summary>Returns false at the first condition that fails, and otherwise runs on.</summary>
    public void WriteTest(SetTest test)
    {
        var polynomials = test.Conditions.SelectMany(
            condition => condition.Integrals.Select(integral => integral.To).Prepend(condition.Polynomial));
        var formulas = InDeviations(polynomials, positionOf: state => state);
        Formula Weighted(Integral integral)
        {
            var to = formulas.Of(integral.To);
            var call = $"quadrature({Dialect.HandleMark}{integral.Name}, {to}, {integral.Panels})";
            return formulas.Times(Formula.Of(integral.Weight), new Formula(call, Height: to.Height + 1));
        }

        foreach (var (polynomial, integrals, bound) in test.Conditions)
        {
            var value = formulas.Sum([formulas.Of(polynomial), .. integrals.Select(Weighted)]);
            var magnitude = formulas.Apply("abs", polynomial.Degree > 1 ? formulas.Local(value) : value);
            code.Statement(Dialect.FalseUnless($"{magnitude} <= {Dialect.Number(bound)}"));
        }
    }

    /// <summary>Returns false at the first test that fails, and otherwise runs on.</summary>
    public void WriteAllTests()
    {
        foreach (var test in controller.Tests)
        {
            code.Statement(Dialect.FalseUnless($"{test.Name}(state)"));
        }
    }

    /// <summary>The value of an integral's term at <c>s</c>.</summary>
    public Formula ValueOf(Integral integral) => new FormulaWriter(code, _ => "s").Of(integral.Term);

    /// <summary>Fills <c>rate</c> with the open-loop equations at <c>state</c> and <c>input</c>.</summary>
    public void WriteRates()
    {
        var (model, words) = (controller.Model, controller.Words);
        foreach (var state in Enumerable.Range(0, controller.StateCount))
        {
            code.Define($"x_{words[state]}", Dialect.Element("state", state));
        }

        foreach (var (k, actuator) in controller.Inputs.Index())
        {
            code.Define($"u_{words[actuator.Input.Variable]}", Dialect.Element("input", k));
        }

        // Only a large polynomial model has no trees.
        ImmutableArray<Expression> trees = model.IsPlain ? model.Trees : model.Written;
        var driven = controller.Inputs.Select(actuator => actuator.Input.Variable).ToHashSet();
        var formulas = new FormulaWriter(code, k => k < controller.StateCount ? $"x_{words[k]}" : $"u_{words[k]}");
        foreach (var state in Enumerable.Range(0, controller.StateCount))
        {
            var rate = trees.IsEmpty ? formulas.Of(model.Equations[state].ToDouble()) : formulas.Of(trees[state]);
            var withInput = driven.Contains(state) ? formulas.Sum([rate, new($"u_{words[state]}")]) : rate;
            code.Assign(Dialect.Element("rate", state), withInput.ToString());
        }
    }

    /// <summary>Defines the deviation of each state that the polynomials use, and no other, as C would warn.</summary>
    private FormulaWriter InDeviations(IEnumerable<Polynomial<double>> polynomials, Func<int, int> positionOf)
    {
        string Deviation(int state) => $"d_{controller.Words[state]}";

        var formulas = new FormulaWriter(code, Deviation);
        foreach (var state in polynomials.SelectMany(polynomial => polynomial.Variables()).Distinct().Order())
        {
            var (value, rest) = (Dialect.Element("state", positionOf(state)), controller.Design.Equilibrium[state]);
            code.Define(Deviation(state), rest == 0 ? value : $"{formulas.Sum([new(value), Formula.Of(-rest)])}");
        }

        return formulas;
    }
}
