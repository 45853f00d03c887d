using ActorControl.Algebra;
using ActorControl.Models.Expressions;
using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>Reads every subsystem's <c>dynamics</c>.</summary>
internal sealed class EquationReader(
    SubsystemReader network, ImmutableArray<DeclaredSubsystem> subsystems, ExpressionReader reader)
{
    private readonly List<Expression> _plainTrees = [];

    /// <summary>The trees of a plain model, if it is small enough to keep them.</summary>
    public ImmutableArray<Expression> PlainTrees => [.. _plainTrees];

    private Scope Scope => reader.Scope;

    /// <summary>
    /// The expanded equations of a plain model: one that is polynomial, and has no named input, set-point or
    /// state-limit. Null for any other. A large network's trees are not kept, since they would take several times its
    /// memory.
    /// </summary>
    public ImmutableArray<Polynomial<Rational>>? ReadIfPlain()
    {
        static bool IsConstrained(DeclaredSubsystem each) =>
            !each.SetPoints.IsEmpty || !each.Outline.StateLimits.IsEmpty;
        if (Scope.VariableNames.Count > Scope.StateCount || subsystems.Any(IsConstrained))
        {
            return null;
        }

        var equations = new List<Polynomial<Rational>>();
        foreach (var field in subsystems.SelectMany(subsystem => subsystem.FieldsOf("dynamics")))
        {
            if (reader.Tree(field) is not { Degree: not null } tree)
            {
                return null;
            }

            Keep(equations, field, reader.Expand(tree, field), (first, second) => first.Equals(second));
            if (Scope.StateCount <= ModelLimits.JointStates && _plainTrees.Count < equations.Count)
            {
                _plainTrees.Add(tree);
            }
        }

        return [.. equations];
    }

    public ImmutableArray<Expression> ReadAsWritten()
    {
        var equations = new List<Expression>();
        foreach (var subsystem in subsystems)
        {
            foreach (var field in subsystem.FieldsOf("dynamics"))
            {
                var tree = reader.Tree(field);
                reader.CountTerms(tree.Size / ModelLimits.NodesPerTerm, field.Value.Place);
                CheckInputs(tree, Scope.State(field.Key), subsystem.Outline);
                Keep(equations, field, tree, (first, second) => AreSame(first, second, field));
            }
        }

        return [.. equations];
    }

    private void Keep<T>(List<T> equations, Field field, T equation, Func<T, T, bool> areSame)
    {
        var state = Scope.State(field.Key);
        if (state == equations.Count)
        {
            equations.Add(equation);
        }
        else if (!areSame(equations[state], equation))
        {
            throw field.Key.Place.Error(
                $"the state {field.Key} conflicts with its equation at {network.Equations[state].Key.Place}. "
                + "State names are global: rename one, or give both the same equation to share the state.");
        }
    }

    private bool AreSame(Expression first, Expression second, Field field) =>
        first.Degree is not null && second.Degree is not null
        ? reader.Expand(first, field).Equals(reader.Expand(second, field))
        : Printing.Exact(first, NameOf) == Printing.Exact(second, NameOf);

    private void CheckInputs(Expression equation, int state, Subsystem subsystem)
    {
        foreach (var use in equation.Variables().Where(use => use.Number >= Scope.StateCount))
        {
            var (input, owner) = (Printable.Quote(NameOf(use.Number)), Printable.Quote(subsystem.Name));
            if (!subsystem.Inputs.Any(own => own.Variable == use.Number))
            {
                throw reader.PlaceOf(use.At).Error(
                    $"the input {input} belongs to another subsystem, and enters an equation of {owner}. "
                    + "An input acts only on its own subsystem: put the states that it drives into one subsystem.");
            }

            if (network.IsShared(state))
            {
                throw reader.PlaceOf(use.At).Error(
                    $"the input {input} enters the shared state {Printable.Quote(NameOf(state))}, "
                    + "which the other owners' proofs do not cover. Give that state to one subsystem alone.");
            }
        }

        reader.Placed(() => equation.RequireAffine(Scope.StateCount, NameOf));
    }

    private string NameOf(int variable) => Scope.VariableNames[variable];
}
