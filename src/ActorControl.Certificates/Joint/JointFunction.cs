using ActorControl.Algebra;
using ActorControl.Models.Expressions;

namespace ActorControl.Certificates;

/// <summary>
/// A summand of a joint function: a weight times the integral of a function of s, from 0 to a linear form.
/// </summary>
public sealed record IntegralTerm
{
    internal IntegralTerm(double weight, string integrand, Polynomial<double> to) =>
        (Weight, Integrand, To) = (weight, integrand, to);

    /// <summary>The factor before the integral.</summary>
    public double Weight { get; internal init; }

    /// <summary>A term of the equations less its value at the equilibrium, as an expression in s.</summary>
    public string Integrand { get; internal init; }

    /// <summary>The upper end, in deviations from the equilibrium.</summary>
    public Polynomial<double> To { get; internal init; }

    /// <summary>The term with every variable standing for s. Only a design that was just made has it.</summary>
    internal Expression? Function { get; init; }
}

/// <summary>
/// One Lyapunov function for the whole network: a quadratic form plus integrals. The proved set is the part of V ≤
/// level that is connected to the equilibrium.
/// </summary>
public sealed record JointFunction
{
    internal JointFunction(Polynomial<double> lyapunov, double level) => (Lyapunov, Level) = (lyapunov, level);

    /// <summary>The polynomial part of V, in deviations from the equilibrium.</summary>
    public Polynomial<double> Lyapunov { get; internal init; }

    /// <summary>The rest of V.</summary>
    public ImmutableArray<IntegralTerm> Integrals { get; internal init; } = [];

    /// <summary>The value that V never exceeds.</summary>
    public double Level { get; internal init; }

    /// <summary>
    /// Each linear form with its reach. The proved set is V ≤ level within these. Only a design that was just made has
    /// them.
    /// </summary>
    internal ImmutableArray<(Polynomial<double> Form, double Reach)> Box { get; init; } = [];

    /// <summary>
    /// For each subsystem, a lower bound on V in its own states. Only a design that was just made has them.
    /// </summary>
    internal ImmutableArray<Polynomial<double>> Shadows { get; init; } = [];

    internal JointProof? Proof { get; init; }

    /// <summary>A proof by the other argument, which a function has instead of <see cref="Proof"/>.</summary>
    internal PolytopeProof? Polytope { get; init; }
}
