using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;
using ActorControl.Models.Derivation;
using ActorControl.Optimization.Sdp;

namespace ActorControl.Control.Joint;

/// <summary>Why there is no joint design.</summary>
internal enum JointObstacle
{
    /// <summary>The network has too many states, or is too densely linked.</summary>
    TooLarge,

    /// <summary>Some term has no bounded slope at the equilibrium.</summary>
    NoSector,

    /// <summary>No local laws were found under which even small disturbances die out at the least rate.</summary>
    NotStabilised,

    /// <summary>The proved set could not be made to hold the start.</summary>
    StartOutside,

    /// <summary>The search found designs, but none rounded into an exact proof.</summary>
    NotProved,
}

/// <summary>What a joint search came to.</summary>
/// <param name="Design">The design of least effort that passed the exact check, if any did.</param>
/// <param name="Obstacle">Otherwise, why none did.</param>
/// <param name="Share">Otherwise, the share of the start that passed it; 0 if none.</param>
internal sealed record JointOutcome(JointDesign? Design, JointObstacle Obstacle = default, double Share = 0);

/// <summary>Finds the joint design of least effort that has an exact proof.</summary>
/// <param name="model">The network.</param>
/// <param name="start">The deviations from which the laws are to apply.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class JointDesigner(NetworkModel model, ImmutableArray<double> start, CancellationToken cancellation)
{
    /// <summary>The proofs tried for one search, each for a point further from the best than the last.</summary>
    private const int MostProofs = 6;

    /// <summary>
    /// Polynomial terms are also tried as they are up to this many states, since their squares grow fast.
    /// </summary>
    private const int MostPolynomialStates = 6;

    /// <summary>The squares of <see cref="DecayInequality"/> reach this degree in the rates.</summary>
    private const int MostPolynomialDegree = 3;

    /// <param name="holds">The exact check.</param>
    public JointOutcome Design(Func<JointDesign, bool> holds)
    {
        if (!JointSize.IsPossible(model))
        {
            return new(null, JointObstacle.TooLarge);
        }

        try
        {
            var enclosed = Search(Network(keepsPolynomials: false), keepsPolynomials: false, holds);
            var exact = enclosed.Design?.Effort == 0 || start.Length > MostPolynomialStates
                ? null
                : Network(keepsPolynomials: true);
            return exact is { PolynomialStates.IsEmpty: false, Degree: <= MostPolynomialDegree }
                ? Better(enclosed, Search(exact, keepsPolynomials: true, holds))
                : enclosed;
        }
        catch (SdpTooLargeException)
        {
            return new(null, JointObstacle.TooLarge);
        }
    }

    private static JointOutcome Better(JointOutcome first, JointOutcome second) =>
        new[] { first, second }.MinBy(each => (each.Design?.Effort ?? double.PositiveInfinity, -each.Share))!;

    /// <summary>The best points, then ever sparser ones: a point near one that has no proof seldom has one.</summary>
    private static IEnumerable<JointPoint> Thinned(IEnumerable<JointPoint> ranked) =>
        ranked.Where((_, rank) => int.IsPow2(rank + 1)).Take(MostProofs);

    private JointNetwork? Network(bool keepsPolynomials) =>
        WholeNetwork.About(model, model.Equilibrium.AddRange(model.Offsets), keepsPolynomials) is { } whole
            ? new JointNetwork(model, whole, start)
            : null;

    private JointOutcome Search(JointNetwork? network, bool keepsPolynomials, Func<JointDesign, bool> holds)
    {
        var search = network is null ? null : new JointSearch(network, cancellation);
        if (network is null || search?.Run() is not true)
        {
            return new(null, JointObstacle.NoSector);
        }

        IEnumerable<JointDesign> Proved(JointPoint point) =>
            new JointProver(network, point, keepsPolynomials).Prove(cancellation);
        var holding = search.Found.Where(search.HoldsStart).OrderBy(point => point.EffortIn(network)).ToArray();
        if (Thinned(holding).SelectMany(Proved).FirstOrDefault(holds) is { } design)
        {
            return new(design);
        }

        var partial = search.Found.Where(point => point.StartValue > 1).OrderBy(point => point.StartValue);
        var obstacle = holding.Length > 0 ? JointObstacle.NotProved
            : search.Found.Count > 0 ? JointObstacle.StartOutside
            : JointObstacle.NotStabilised;
        var shares = Thinned(partial).SelectMany(Proved, (point, design) => ShareHeld(network, point, design));
        return new(null, obstacle, shares.FirstOrDefault(share => share > 0));
    }

    /// <summary>The share of the start, to two digits, that the design is proved for; 0 if it is not proved.</summary>
    private double ShareHeld(JointNetwork network, JointPoint point, JointDesign design)
    {
        var most = (1 - JointSettings.Margin) / Math.Sqrt(point.StartValue);
        var digit = Math.Pow(10, Math.Floor(Math.Log10(most)) - 1);
        var share = Math.Floor(most / digit) * digit;
        Interval Scaled(int state) => Interval.Of(share * start[state]);

        var (function, entries, rate) = design;
        return Rational.FromDouble(rate) >= model.Design.MinDecayRate
            && !new JointChecker(network.Whole, function, function.Proof!)
                .FalseClaims(model.Subsystems, entries, rate, Rounding.Floor, Scaled).Any()
                ? share
                : 0;
    }
}
