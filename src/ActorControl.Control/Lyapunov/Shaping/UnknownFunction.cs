using ActorControl.Algebra;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// A function V = Σ weight·member of an SOS program, with one unknown weight for each member of a family.
/// </summary>
internal sealed class UnknownFunction
{
    private readonly (Polynomial<Rational> Member, SosExpression Weight)[] _parts;

    public UnknownFunction(
        SosProgram program, Coordinates coordinates, (Polynomial<Rational> Function, Polynomial<double> Fall)[] members)
    {
        var scaled = Array.ConvertAll(members, member => coordinates.ToScaled(member.Function.ToDouble()));
        _parts = [.. members.Select((member, k) =>
            (member.Function, 1 / scaled[k].LargestCoefficient() * program.NewScalar()))];
        Function = SosExpression.Sum(_parts.Select((part, k) => part.Weight * scaled[k]));
        Fall = SosExpression.Sum(_parts.Select((part, k) => part.Weight * coordinates.ToScaled(members[k].Fall)));
    }

    /// <summary>V in the scaled variables.</summary>
    public SosExpression Function { get; }

    /// <summary>−dV/dt in the scaled variables and the model's time.</summary>
    public SosExpression Fall { get; }

    /// <summary>The number that a linear functional gives for V in the model's states.</summary>
    public SosExpression Measure(Func<Polynomial<double>, double> functional) =>
        SosExpression.Sum(_parts.Select(part => functional(part.Member.ToDouble()) * part.Weight));

    /// <summary>V in the model's states, exactly in the family.</summary>
    public Polynomial<Rational> ShapeIn(SosSolution solution) => Polynomial<Rational>.Sum(
        _parts.SelectMany(part => (ExactShape.Shorten(solution.Number(part.Weight)) * part.Member).Terms));
}
