using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// One search for a subsystem's region within one cap: degree after degree, keeping the last one that was proved.
/// </summary>
internal sealed class RegionSearch(IsolatedSystem system, ImmutableArray<double> cap, CancellationToken cancellation)
{
    // A planar ellipse whose proved level is this close to the sampled one needs no expansion.
    private const double PlanarLoss = 1.002;

    // The factor on the level that is worth a multiplier of higher degree.
    private const double WorthRaising = 1.01;

    // The weight of a new top form: small, so that the set stays nearly the same.
    private const double TopWeight = 0.02;

    private const int MaxRaised = 4;

    // So many degrees in a row may gain nothing before the search ends.
    private const int Patience = 2;

    // Sizes of program up to which a higher multiplier, and a search for a global function, are worth their time.
    private const int MaxRaisedMonomials = 40, MaxGlobalStates = 16;

    private readonly LevelSearch _levels = new(system, cap, cancellation);
    private readonly ConvexSearch _convex = new(system, cancellation);
    private readonly List<Region> _regions = [];
    private (Candidate Found, FunctionFamily Family)? _last;

    /// <summary>The region of the highest degree that gained anything; null if none was proved.</summary>
    /// <exception cref="SosTooLargeException">A program is past the limits before any region is proved.</exception>
    public Region? UpTo(int degree)
    {
        Func<int, RegionNote> whyOnly = reached => new RegionNote.NoGain(reached, degree);
        try
        {
            for (var next = 2; next <= degree && _regions is not [.., { IsGlobal: true }]; next += 2)
            {
                if (_regions is [.., var best] && next > best.Lyapunov.Degree + (2 * Patience))
                {
                    var highestTried = next - 2;
                    whyOnly = reached => new RegionNote.Stalled(reached, highestTried);
                    break;
                }

                Advance(next);
            }
        }
        catch (SosTooLargeException tooLarge) when (_regions.Count > 0)
        {
            whyOnly = reached => new RegionNote.HigherDegreeTooLarge(reached, tooLarge.Message);
        }

        if (_regions is not [.. var lower, var region])
        {
            return null;
        }

        var isShort = region.Lyapunov.Degree < degree && !region.IsGlobal;
        return region with
        {
            LowerDegrees = [.. lower.Select(earlier => earlier.Lyapunov)],
            Remarks = isShort ? region.Remarks.Add(whyOnly(region.Lyapunov.Degree)) : region.Remarks,
        };
    }

    /// <summary>The region of a function whose shape is fixed; null if it proves none.</summary>
    public Region? OfShape(Polynomial<Rational> shape) =>
        Checked(FallProgram.Everywhere(system, shape, cancellation)) ?? Checked(BestLevel(shape));

    private void Advance(int degree)
    {
        var isPlanar = degree == 2 && system.Linear.IsStable && system.States.Length == 2;
        // Had some quadratic fallen everywhere, the largest ellipse would have grown to the cap, unless it must cancel
        // terms of even degree, which no direct search does exactly.
        var planar = isPlanar ? PlanarSearch.Find(system, _levels.CapFunction) : null;
        var mustCancel = system.Field.Max(rate => rate.Degree) % 2 == 0;
        if ((planar is null || mustCancel || IsNearCap(planar)) && Global(degree) is { } global)
        {
            _regions.Add(global);
            return;
        }

        var (family, found) = (_last, system.Linear.IsStable && degree == 2) switch
        {
            (var (start, lower), _) => Higher(start, lower.UpTo(degree)),
            (null, true) => Ellipsoids(planar),
            (null, false) =>
                _convex.Local(degree, _levels) is var (start, narrowed) ? Expand(start, narrowed) : (null, []),
        };
        foreach (var candidate in Enumerable.Reverse(found))
        {
            if (family is not null && Checked(candidate) is { } region)
            {
                _regions.Add(region);
                _last = (candidate, family);
                return;
            }
        }
    }

    private Region? Global(int degree) =>
        (system.States.Length <= MaxGlobalStates ? Checked(_convex.Global(degree)) : null)
        ?? (degree == 2 && system.IsLinear && system.LinearFunction() is { } function
            ? Checked(FallProgram.Everywhere(system, function.ToExact(), cancellation))
            : null);

    private (FunctionFamily?, List<Candidate>) Ellipsoids(Polynomial<double>? planar)
    {
        var family = FunctionFamily.Of(system, 2);
        var start = planar is null ? null : BestLevel(planar.ToExact());
        if (planar is not null
            && start?.Function.LargestCoefficient() < PlanarLoss * planar.LargestCoefficient()
            && !IsNearCap(planar))
        {
            return (family, [start]);
        }

        start ??= system.Linear.Lyapunov(system.LeastDecay) is { } function ? BestLevel(function.ToExact()) : null;
        return start is null ? (family, []) : Expand(start, family);
    }

    private bool IsNearCap(Polynomial<double> function) =>
        system.States.Zip(cap).Any(pair => Coordinates.Extent(function, pair.First, 1) > pair.Second / 10);

    // V·(1 + c·Vᵏ) would keep the set but more than double the degree, so the new top form is a power of V's quadratic
    // part. That part can be nearly singular, and the expansion can only start above its floor.
    private (FunctionFamily?, List<Candidate>) Higher(Candidate lower, FunctionFamily family)
    {
        var rays = Rays.Through(lower.Function, system.States);
        var before = new Boundary(lower.Function, system.States, rays);
        var power = QuadraticForm.PartOf(lower.Function).Pow(family.Degree / 2);
        var top = (TopWeight * power) + (2 * Expansion.TopFloor(system, before, family.Degree));
        var shape = (lower.Function + top).ToExact();
        var raised = IsAffordable(family.Degree, 2) ? 2 : 0;
        var (_, found) = _levels.Maximise(shape, raised) is { } start ? Expand(start, family) : (null, []);
        return (family, found.FindAll(candidate =>
            new Boundary(candidate.Function, system.States, rays).LogVolume > before.LogVolume));
    }

    private (FunctionFamily?, List<Candidate>) Expand(Candidate start, FunctionFamily family) =>
        (family, family.Dimension == 1 ? [start] : new Expansion(system, _levels, family, cancellation).From(start));

    // Raises the multiplier's degree while the proven level is well short of what the rays allow.
    private Candidate? BestLevel(Polynomial<Rational> shape)
    {
        var best = _levels.Maximise(shape, raised: 0);
        bool IsShort() => best is null || _levels.Bound(best.Function) > WorthRaising;
        for (var raised = 2; raised <= MaxRaised && IsAffordable(shape.Degree, raised) && IsShort(); raised += 2)
        {
            var level = best is null ? 0 : shape.ToDouble().LargestCoefficient() / best.Function.LargestCoefficient();
            best = _levels.Maximise(shape, raised, least: WorthRaising * level) ?? best;
        }

        return best;
    }

    private bool IsAffordable(int degree, int raised)
    {
        var half = (degree + system.Field.Max(rate => rate.Degree) + raised) / 2;
        return GramBases.CountMonomials(system.States.Length, half) <= MaxRaisedMonomials;
    }

    // The only place where a region comes into being, and only after the exact check.
    private Region? Checked(Candidate? candidate)
    {
        if (candidate is null || Positivity.Prove(candidate.Function, system.States, cancellation) is not { } positive)
        {
            return null;
        }

        var region = new Region(candidate.Function)
        {
            IsGlobal = candidate.IsGlobal,
            Proof = new(positive, candidate.Proof),
            Remarks = candidate.Raised > 0 ? [new RegionNote.MultiplierRaised(candidate.Multiplier.Degree)] : [],
        };
        return system.Holds(region) ? region : null;
    }
}
