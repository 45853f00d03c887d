using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// Finds the Lyapunov function and the region of attraction of a subsystem whose neighbours are at rest.
/// </summary>
internal static class LyapunovSearch
{
    // Keeps the typical states strictly inside a region that is narrowed to them.
    private const double RoomAroundScale = 1.05;

    // A state counts as unbounded when the region takes it this share of the way to the cap.
    private const double CappedShare = 0.5;

    /// <summary>
    /// A region that has passed the exact check, or else a reason and a function that a design can still use.
    /// The answer depends on the arguments alone.
    /// </summary>
    public static Region Find(Subsystem subsystem, DesignOptions options, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var system = new IsolatedSystem(subsystem, options);
        if (system.Linear.IsUnstable)
        {
            return Unproved(system, new RegionFailure.Unstable(system.Linear.Growth));
        }

        try
        {
            var region = subsystem.GivenLyapunov is { } given
                ? OfGiven(system, given, options, cancellation)
                : Searched(system, options, cancellation);
            return region ?? Unproved(system, NoneFound(system, options));
        }
        catch (SosTooLargeException tooLarge)
        {
            return Unproved(system, new RegionFailure.TooLarge(tooLarge.Message));
        }
    }

    private static Region? OfGiven(
        IsolatedSystem system, Polynomial<Rational> shape, DesignOptions options, CancellationToken cancellation)
    {
        if (shape.MinDegree < 2 || Positivity.Prove(shape.ToDouble(), system.States, cancellation) is null)
        {
            return Unproved(system, new RegionFailure.GivenNotPositive());
        }

        return WithinCap(system, options, cap => system.Subsystem.NeedsReaches
            ? new SectorRegionSearch(system, cap, cancellation).OfShape(shape.ToDouble())
            : new RegionSearch(system, cap, cancellation).OfShape(shape));
    }

    private static Region? Searched(IsolatedSystem system, DesignOptions options, CancellationToken cancellation)
    {
        var region = WithinCap(system, options, cap => system.Subsystem.NeedsReaches
            ? new SectorRegionSearch(system, cap, cancellation).UpTo(options.LyapunovDegree)
            : new RegionSearch(system, cap, cancellation).UpTo(options.LyapunovDegree));

        // A design needs exponential decay, which the function of a marginal Jacobian may not allow under any law.
        return region is not null
            && !system.Linear.IsStable
            && system.Regulator() is not null
            && !system.Linear.AllowsDecay(region.Lyapunov, system.InputDirections)
            ? Unproved(system, new RegionFailure.NotExponential())
            : region;
    }

    private static Region? WithinCap(
        IsolatedSystem system, DesignOptions options, Func<ImmutableArray<double>, Region?> search)
    {
        var region = search(system.Cap);
        if (region is null || region.IsGlobal)
        {
            return region;
        }

        var rays = Rays.Through(region.Lyapunov, system.States);
        var extents = new Boundary(region.Lyapunov, system.States, rays).Extents;
        bool[] isCapped = [.. extents.Zip(system.Cap, (extent, cap) => extent > CappedShare * cap)];
        if (!isCapped.Contains(true))
        {
            return region;
        }

        var nearScale = RoomAroundScale * Math.Sqrt(2 * system.States.Length);
        // Neighbours must withstand every state in a level set, so in a network a needlessly wide one costs effort.
        var multiple = system.IsCoupled ? Math.Min(options.RegionCap, nearScale) : options.RegionCap;
        var narrowCap = system.Cap.Select((cap, k) => isCapped[k] ? cap * multiple / options.RegionCap : cap);
        (region, multiple) = multiple < options.RegionCap
            && search([.. narrowCap]) is { } narrow
            ? (narrow, multiple)
            : (region, options.RegionCap);
        var names = system.Subsystem.StateNames.Where((_, k) => isCapped[k]);
        return region with { Remarks = region.Remarks.Add(new RegionNote.Capped(new([.. names]), multiple)) };
    }

    private static RegionFailure NoneFound(IsolatedSystem system, DesignOptions options) =>
        system.Subsystem.GivenLyapunov is null
            ? new RegionFailure.NoneFound(options.LyapunovDegree, system.Linear.IsStable, system.Subsystem.NeedsReaches)
            : new RegionFailure.GivenDoesNotFall();

    private static Region Unproved(IsolatedSystem system, RegionFailure failure)
    {
        if (system.Subsystem.GivenLyapunov is { } given)
        {
            return new(given.ToDouble()) { Failure = failure };
        }

        var regulator = system.Linear.IsStable ? null : system.Regulator();
        var function = regulator
            ?? system.LinearFunction()
            ?? system.Ball(system.Subsystem.TypicalSizes);
        return new(system.TypicalFactor(function) * function)
        {
            Failure = failure,
            Remarks = regulator is null ? [] : [new RegionNote.RegulatorCost()],
        };
    }
}
