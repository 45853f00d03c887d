using ActorControl.Algebra;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// A linear space of functions in which V is sought, held exactly so that terms of dV/dt can be made to cancel.
/// </summary>
internal sealed class FunctionFamily
{
    private readonly IsolatedSystem _system;
    private readonly ImmutableArray<Member> _members;

    private FunctionFamily(IsolatedSystem system, ImmutableArray<Member> members) =>
        (_system, _members) = (system, members);

    public int Degree => _members.Select(member => member.Function.Degree).DefaultIfEmpty().Max();

    public int Dimension => _members.Length;

    /// <summary>The polynomials from degree 2 up that have the symmetries of the equations.</summary>
    public static FunctionFamily Of(IsolatedSystem system, int degree) => new FunctionFamily(system, []).UpTo(degree);

    /// <summary>This family with the monomials of the higher degrees added.</summary>
    public FunctionFamily UpTo(int degree)
    {
        var symmetry = new SignSymmetry(
            _system.Field.SelectMany(
                (rate, k) => rate.Terms.Select(term => term.Monomial * Monomial.Of(_system.States[k]))));
        var monomials = Monomial.All(_system.States, Math.Max(2, Degree + 1), degree);
        var added = monomials.Where(monomial => symmetry.ClassOf(monomial).IsZero);
        return new(
            _system, _members.AddRange(added.Select(monomial => MemberOf(Polynomial<Rational>.Of(monomial, 1)))));
    }

    /// <summary>The functions that lack some monomials, and whose dV/dt lacks some others.</summary>
    public FunctionFamily Without(IEnumerable<Monomial> inFunction, IEnumerable<Monomial> inFall)
    {
        var members = inFunction.Aggregate(
            _members, (left, monomial) => Eliminate(left, member => member.Function[monomial]));
        return new(
            _system, inFall.Aggregate(members, (left, monomial) => Eliminate(left, member => member.Fall[monomial])));
    }

    /// <summary>
    /// Without the functions whose dV/dt must change its sign far out, because its highest terms are odd: in all states
    /// together, or in any one. Such terms must cancel exactly, which a solver cannot make them do.
    /// </summary>
    public FunctionFamily WithoutOddTops()
    {
        var monomials = _members.SelectMany(member => member.Fall.Terms, (_, term) => term.Monomial).ToHashSet();
        IEnumerable<Monomial> OddTop(Func<Monomial, int> degreeOf) =>
            monomials.Select(degreeOf).DefaultIfEmpty().Max() is var top && top % 2 == 1
                ? monomials.Where(monomial => degreeOf(monomial) == top)
                : [];
        var inOneState = _system.States.SelectMany(state => OddTop(monomial => monomial.PowerOf(state)));
        Monomial[] odd = [.. OddTop(monomial => monomial.Degree).Union(inOneState).Order()];
        return odd.Length == 0 ? this : Without([], odd).WithoutOddTops();
    }

    /// <summary>Whether each state occurs alone in some member, as it does in any positive definite function.</summary>
    public bool ConfinesEveryState() => _system.States.All(
        state => _members.Any(member => member.Function.Terms.Any(term => term.Monomial.IsIn([state]))));

    /// <summary>An unknown member, in scaled coordinates.</summary>
    public UnknownFunction Declare(SosProgram program, Coordinates coordinates) =>
        new(program, coordinates, [.. _members.Select(member => (member.Function, member.Fall.ToDouble()))]);

    // One step of Gaussian elimination: a basis of the members on which a linear functional is 0.
    private ImmutableArray<Member> Eliminate(ImmutableArray<Member> members, Func<Member, Rational> functional) =>
        members.FirstOrDefault(member => functional(member).Sign != 0) is { } pivot
            ? ImmutableArray.CreateRange(members.Remove(pivot), member => functional(member).Sign == 0
                ? member
                : MemberOf(
                    ExactShape.Primitive(member.Function - (functional(member) / functional(pivot) * pivot.Function))))
            : members;

    private Member MemberOf(Polynomial<Rational> function) => new(function, _system.Fall(function));

    private sealed record Member(Polynomial<Rational> Function, Polynomial<Rational> Fall);
}
