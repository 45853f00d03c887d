using ActorControl.Algebra;
using ActorControl.Models.Expressions;

namespace ActorControl.Models;

/// <summary>A linear combination of the states' deviations, such as a − b.</summary>
/// <param name="Text">What certificates and messages call it.</param>
/// <param name="Value">The combination.</param>
internal sealed record LinearForm(string Text, Polynomial<Rational> Value);

/// <summary>A linear form on which a term depends.</summary>
/// <param name="Form">Its position among the subsystem's forms.</param>
/// <param name="IsRepeated">
/// Whether the term uses it more than once, which makes interval arithmetic overestimate.
/// </param>
internal readonly record struct TermArgument(int Form, bool IsRepeated);

/// <summary>A summand of a subsystem's equations, or of an input's gains, that is not a polynomial.</summary>
/// <param name="Text">The term as written, without its constant factors.</param>
/// <param name="Function">The term, in which variable k is the subsystem's k-th linear form.</param>
/// <param name="Arguments">The forms that it uses, in the order in which its change is split among them.</param>
/// <param name="Weights">Its factor in each of the subsystem's equations.</param>
/// <param name="Input">The input whose deviation from its offset it multiplies, if it is a gain.</param>
internal sealed record NonlinearTerm(
    string Text,
    Expression Function,
    ImmutableArray<TermArgument> Arguments,
    ImmutableArray<Interval> Weights,
    int? Input);
