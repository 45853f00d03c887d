using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>
/// What the checks of regions and of designs share: the model's equations about the claimed equilibrium,
/// and the list of claims that failed.
/// </summary>
internal sealed class Audit(NetworkModel model, ImmutableArray<double> equilibrium, ParallelOptions parallel)
{
    private readonly List<Refutation> _refutations = [];
    private volatile bool _droppedResidual;

    public NetworkModel Model => model;

    public Verdict Verdict => new([.. _refutations], _droppedResidual);

    public bool Holds => _refutations.Count == 0;

    /// <summary>Records a claim about the whole network if it is false.</summary>
    public bool Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            _refutations.Add(new Refutation(null, otherwise));
        }

        return holds;
    }

    /// <summary>Whether the claims have the model's shape, without which nothing else can be checked.</summary>
    public bool RequireShape(int subsystems) =>
        Require(subsystems == model.Subsystems.Length, "the result does not have the model's subsystems")
        && Require(
            equilibrium.Length == model.StateNames.Length && equilibrium.All(double.IsFinite),
            "the equilibrium does not give a number for each of the model's states");

    /// <summary>Records the first false claim of each subsystem. <paramref name="falseClaims"/> is lazy, and stops there.</summary>
    public void RequireOfEach(IReadOnlyList<int> subsystems, Func<Subsystem, IEnumerable<string>> falseClaims, string context = "")
    {
        var found = new string?[subsystems.Count];
        Parallel.For(0, subsystems.Count, parallel, k =>
        {
            try
            {
                found[k] = falseClaims(model.Subsystems[subsystems[k]]).FirstOrDefault();
            }
            catch (NotFiniteNumberException)
            {
                found[k] = "one of its numbers is not finite";
            }
        });
        _refutations.AddRange(subsystems.Zip(found)
            .Where(pair => pair.Second is not null)
            .Select(pair => new Refutation(pair.First, $"{context}{model.Subsystems[pair.First].Name}: {pair.Second}")));
    }

    /// <summary>The subsystem's equations in deviations from the claimed equilibrium, or null if that is no equilibrium.</summary>
    public Polynomial<Rational>[]? DynamicsOf(Subsystem subsystem)
    {
        var centred = subsystem.States.Select(state => CentredEquation.Of(model.Equations[state], equilibrium)).ToArray();
        if (centred.Any(equation => equation.Residual.Sign != 0))
        {
            _droppedResidual = true;
        }

        return centred.All(equation => equation.IsAtRest) ? [.. centred.Select(equation => equation.Rate)] : null;
    }

    /// <summary>The exact deviation at time 0.</summary>
    public Rational InitialDeviation(int state) => model.Initial[state] - Rational.FromDouble(equilibrium[state]) ?? Rational.Zero;

    /// <summary>Whether the polynomial uses only the subsystem's own states and is 0 at the equilibrium.</summary>
    public static bool IsLocalTo(Polynomial<double> polynomial, Subsystem subsystem) =>
        polynomial.Terms.All(term => term.Monomial.Degree > 0 && term.Monomial.IsIn(subsystem.States.AsSpan()));

    /// <summary>What fails of: V is local, positive definite, and has bounded level sets.</summary>
    public static IEnumerable<string> FalseClaimsOfFunction(Polynomial<double> lyapunov, DefinitenessProof proof, Subsystem subsystem)
    {
        if (!IsLocalTo(lyapunov, subsystem))
        {
            yield return "V must use only the subsystem's own states, and be 0 at the equilibrium";
        }

        if (!proof.Proves(lyapunov.ToExact(), subsystem.States))
        {
            yield return "the proof that V is positive definite with bounded level sets fails";
        }
    }
}
