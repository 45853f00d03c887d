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

    /// <summary>There is a design for the ideal controller and plant, but none with all the margins.</summary>
    Margins,

    /// <summary>The search found designs, but none rounded into an exact proof.</summary>
    NotProved,
}

/// <summary>What a joint search came to.</summary>
/// <param name="Design">The design of least effort that passed the exact check, if any did.</param>
/// <param name="Obstacle">Otherwise, why none did.</param>
/// <param name="Share">Otherwise, the share of the start, or of the margins, that passed it; 0 if none.</param>
/// <param name="Margin">The key of the margin that binds, if one does alone.</param>
internal sealed record JointOutcome(
    JointDesign? Design, JointObstacle Obstacle = default, double Share = 0, string? Margin = null);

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

    /// <summary>
    /// Rounding costs a proof a share of the fastest rate, which in fast units can be far above min-decay-rate. A
    /// search whose designs have no proof is repeated with these shares to spare.
    /// </summary>
    private static readonly double[] SpareShares = [1e-7, 1e-4];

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
            var exact = enclosed.Design?.Effort == 0 || start.Length > MostPolynomialStates || !model.Margins.IsNone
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

    private JointOutcome Search(
        JointNetwork? network, bool keepsPolynomials, Func<JointDesign, bool> holds, int retries = 0, double spare = 0)
    {
        if (network is null)
        {
            return new(null, JointObstacle.NoSector);
        }

        var steps = new JointSteps(network, spare, cancellation);
        var margins = new MarginSearch(network, steps);
        if (!new JointSearch(network, steps, margins).Run())
        {
            return new(null, JointObstacle.NoSector);
        }

        IEnumerable<JointDesign> Proved(JointPoint point) =>
            new JointProver(network, point, keepsPolynomials).Prove(cancellation);
        bool IsProved(JointPoint point, double shareOfStart) =>
            Proved(point).Any(design => Holds(network, point.Margins, design, shareOfStart));

        var robust = steps.Found.Where(margins.AreMetBy).ToLookup(steps.HoldsStart);
        if (Thinned(robust[true].OrderBy(point => point.EffortIn(network))).ToArray() is [var best, ..] ranked)
        {
            var design = ranked.SelectMany(Proved).FirstOrDefault(holds);
            var more = SpareShares.ElementAtOrDefault(retries) * new ClosedLoop(network, best).Rate;
            design ??= more > 0 ? Search(network, keepsPolynomials, holds, retries + 1, more).Design : null;
            return new(design, JointObstacle.NotProved);
        }

        if (margins.Binding() is var (partly, share, only))
        {
            var key = only is { } margin ? model.Margins.KeyOf(margin) : null;
            return new(null, JointObstacle.Margins, share > 0 && IsProved(partly, 1) ? share : 0, key);
        }

        static double ShareHeldBy(JointPoint point) =>
            JointSettings.TwoDigitsOf((1 - JointSettings.Margin) / Math.Sqrt(point.StartValue));
        var largest = Thinned(robust[false].OrderBy(point => point.StartValue))
            .FirstOrDefault(point => IsProved(point, ShareHeldBy(point)));
        var obstacle = steps.Found.Count > 0 ? JointObstacle.StartOutside : JointObstacle.NotStabilised;
        return new(null, obstacle, largest is null ? 0 : ShareHeldBy(largest));
    }

    /// <summary>The exact check of a design for less than the model asks.</summary>
    private bool Holds(JointNetwork network, Margins margins, JointDesign design, double shareOfStart)
    {
        var (function, entries, rate, floor) = design;
        var checker = new JointChecker(model.With(margins), network.Whole, function, function.Proof!);
        return Rational.FromDouble(rate) >= model.Design.MinDecayRate && Rational.FromDouble(floor) <= margins.MaxFloor
            && !checker.FalseClaims(entries, rate, floor, state => Interval.Of(shareOfStart * start[state])).Any();
    }
}
