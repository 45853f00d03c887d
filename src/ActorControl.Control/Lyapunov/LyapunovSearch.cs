using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;
using ActorControl.Optimization.Sos;
using static System.FormattableString;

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
            return Unproved(system, Invariant(
                $"it is unstable alone, so it has no region of attraction: its Jacobian has an eigenvalue with real part {system.Linear.Growth:G3}"));
        }

        try
        {
            var region = subsystem.GivenLyapunov is { } given
                ? OfGiven(system, given, options, cancellation)
                : Searched(system, options, cancellation);
            return region ??  Unproved(system, Advice(system, options));
        }
        catch (SosTooLargeException tooLarge)
        {
            return Unproved(system, $"no certificate found: in the search for a region, {tooLarge.Message}. Split the subsystem into smaller ones");
        }
    }

    private static Region? OfGiven(
        IsolatedSystem system, Polynomial<Rational> shape, DesignOptions options, CancellationToken cancellation)
    {
        if (shape.MinDegree < 2 || Positivity.Prove(shape.ToDouble(), system.States, cancellation) is null)
        {
            return Unproved(system, "no certificate found: the given lyapunov function could not be proved positive definite in all of "
                + "the subsystem's states. Write it in deviations from the equilibrium, or remove it to have one searched for");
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
            ? Unproved(system, "no region is claimed: it converges alone, but not exponentially, and no law can speed up the function that "
                + "shows it. Remove its controlled states to see that region")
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
        var names = string.Join(", ", system.Subsystem.StateNames.Where((_, k) => isCapped[k]));
        var note = Invariant($"the region may be unbounded in {names}, and is capped at {multiple:G3} times the natural scale");
        return region with { Notes = region.Notes.Add(note) };
    }

    private static string Advice(IsolatedSystem system, DesignOptions options) => (system.Subsystem.GivenLyapunov, system.Linear.IsStable) switch
    {
        (not null, _) => "no certificate found that the given lyapunov function falls near the equilibrium. "
            + "Give another, or remove it to have one searched for",
        (null, true) when system.Subsystem.NeedsReaches => "no certificate found, although the Jacobian is stable: a term has a kink or "
            + "an edge at the equilibrium, or the search lost its precision. Give a lyapunov function, or choose another equilibrium",
        (null, false) when system.Subsystem.NeedsReaches => "no certificate found: the Jacobian does not decide stability, and with "
            + "functions or state limits only exponential decay can be proved",
        (null, true) => "no certificate found, although the Jacobian is stable: the search for a level lost its precision. "
            + "Give a lyapunov function, or put the fast and the slow states into separate subsystems",
        (null, false) => $"no certificate found: the Jacobian does not decide stability, and no function up to degree {options.LyapunovDegree} "
            + "was proved to fall all around the equilibrium. Check that it is the only point at rest nearby, raise design.lyapunov-degree, "
            + "or give a lyapunov function",
    };

    private static Region Unproved(IsolatedSystem system, string reason)
    {
        if (system.Subsystem.GivenLyapunov is { } given)
        {
            return new(given.ToDouble()) { Reason = reason };
        }

        var regulator = system.Linear.IsStable ? null : system.Regulator();
        var function = regulator
            ?? (system.Linear.IsStable ? system.Linear.Lyapunov(system.Linear.BestDecay / 2) : null)
            ?? system.Ball(system.Subsystem.TypicalSizes);
        return new(system.TypicalFactor(function) * function)
        {
            Reason = reason,
            Notes = regulator is null ? [] : ["V is the quadratic cost of a linear regulator, whatever lyapunov-degree is, for a design to use"],
        };
    }
}
