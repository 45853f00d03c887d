using ActorControl.Algebra;
using ActorControl.Models;
using ActorControl.Models.Derivation;
using ActorControl.Models.Expressions;

namespace ActorControl.Certificates;

/// <summary>
/// What the checks of regions and of designs share: the model's equations about the claimed equilibrium,
/// and the list of claims that failed.
/// </summary>
/// <param name="model">The user's model.</param>
/// <param name="point">The claimed equilibrium, followed by the claimed offsets.</param>
/// <param name="floor">The claimed floor.</param>
/// <param name="dropsResiduals">Whether the claims are in format 1.</param>
/// <param name="parallel">The threads to use.</param>
internal sealed class Audit(
    NetworkModel model, ImmutableArray<double> point, double floor, bool dropsResiduals, ParallelOptions parallel)
{
    public const string NotAtRest = "its equations are not defined and at rest at the claimed equilibrium";

    private readonly ImmutableArray<double> _modelsPoint = model.Equilibrium.AddRange(model.Offsets);
    private readonly bool _isModelsPoint = point.SequenceEqual(model.Equilibrium.Concat(model.Offsets));
    private readonly List<Refutation> _refutations = [];
    private volatile bool _droppedResidual;

    public NetworkModel Model => model;

    public double Floor => floor;

    public bool DropsResiduals => dropsResiduals;

    /// <summary>Where the proof of a design's entry comes from.</summary>
    public Func<SubsystemDesign, DesignProof?> ProofOf { get; set; } = entry => entry.Proof;

    /// <inheritdoc cref="CheckedElsewhere"/>
    public CheckedElsewhere? Elsewhere { get; set; }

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
    /// <param name="subsystems">How many they have.</param>
    /// <param name="coversMargins">Whether their kind of proof can cover the model's margins.</param>
    public bool RequireShape(int subsystems, bool coversMargins = false) =>
        Require(subsystems == model.Subsystems.Length, "the result does not have the model's subsystems")
        && Require(
            point.Length == _modelsPoint.Length && point.All(double.IsFinite),
            "the equilibrium does not give a number for each of the model's states and named inputs")
        && Require(
            model.Prescribed.All(variable => point[variable] == _modelsPoint[variable]),
            "the equilibrium does not have the model's set-points and offsets")
        && (coversMargins && !model.Margins.Tolerances.IsEmpty
            ? Require(
                floor is >= 0 and < 1 && Rational.FromDouble(floor) <= model.Margins.MaxFloor,
                "the floor is not between 0 and design.max-floor")
            : Require(floor is >= 0 and <= Rounding.Floor, "the floor is not between 0 and 1e-12"))
        && Require(
            !dropsResiduals || model.IsPlain,
            "format 1 cannot hold a proof about functions, named inputs, set-points or state limits");

    /// <summary>
    /// Records the first false claim of each subsystem. <paramref name="falseClaims"/> is lazy, and stops there.
    /// </summary>
    public void RequireOfEach(
        IReadOnlyList<int> subsystems, Func<Subsystem, IEnumerable<string>> falseClaims, string context = "")
    {
        string? FirstOf(int subsystem) => falseClaims(model.Subsystems[subsystem]).FirstOrDefault();
        var found = InParallel.Map(subsystems.Count, parallel, k => Guarded(() => FirstOf(subsystems[k])));
        string Named(int subsystem, string? claim) => $"{context}{model.Subsystems[subsystem].Name}: {claim}";
        _refutations.AddRange(subsystems.Zip(found)
            .Where(pair => pair.Second is not null)
            .Select(pair => new Refutation(pair.First, Named(pair.First, pair.Second))));
    }

    /// <summary>
    /// The subsystem about the claimed equilibrium; null if its equations have no value there, or format 1 may not drop
    /// it.
    /// </summary>
    public Subsystem? Centred(Subsystem subsystem)
    {
        if (_isModelsPoint && !(dropsResiduals && subsystem.IsRounded))
        {
            return subsystem;
        }

        if (!model.IsPlain)
        {
            return AsWritten(subsystem);
        }

        var equations = subsystem.States.Select(state => CentredEquation.Of(model.Equations[state], point)).ToArray();
        var centred = Centring.About(subsystem, equations);
        if (!dropsResiduals || !centred.IsRounded)
        {
            return centred;
        }

        _droppedResidual = true;
        return equations.All(equation => equation.IsAtRest) ? centred with { Errors = [] } : null;
    }

    /// <summary>The network as one subsystem about the claimed equilibrium; null if it has no value there.</summary>
    public Subsystem? Whole(bool keepsPolynomials) => WholeNetwork.About(model, point, keepsPolynomials);

    /// <summary>The first false claim, where a number that is not finite counts as one.</summary>
    public static string? Guarded(Func<string?> firstFalseClaim)
    {
        try
        {
            return firstFalseClaim();
        }
        catch (NotFiniteNumberException)
        {
            return "one of its numbers is not finite";
        }
    }

    /// <summary>Contains the deviation at time 0.</summary>
    public Interval InitialDeviation(int state) => model.Initial[state] - Interval.Of(point[state]) ?? 0;

    /// <summary>Whether the polynomial uses only the subsystem's own states and is 0 at the equilibrium.</summary>
    public static bool IsLocalTo(Polynomial<double> polynomial, Subsystem subsystem) =>
        polynomial.Terms.All(term => term.Monomial.Degree > 0 && term.Monomial.IsIn(subsystem.States.AsSpan()));

    /// <summary>What fails of: V is local, positive definite, and has bounded level sets.</summary>
    public static IEnumerable<string> FalseClaimsOfFunction(
        Polynomial<double> lyapunov, DefinitenessProof proof, Subsystem subsystem)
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

    private Subsystem? AsWritten(Subsystem subsystem)
    {
        try
        {
            var builder = new ExpressionBuilder(new BoundedAlgebra(ModelLimits.BaseWork, ModelLimits.Degree));
            return Centring.About(subsystem, model.Written, point, model.NameOf, builder);
        }
        catch (ExpressionException)
        {
            return null;
        }
    }
}
