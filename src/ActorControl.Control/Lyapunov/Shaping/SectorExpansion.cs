using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Enclosures;
using ActorControl.Models;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// Enlarges the region of a subsystem whose terms are enclosed in sectors. With the reaches fixed, and with them the
/// sectors, the best V is a convex problem; the reaches move between solves.
/// </summary>
internal sealed class SectorExpansion(
    IsolatedSystem system, Subsystem alone, Polynomial<double> cap, CancellationToken cancellation)
{
    // The absolute gap as a share of the relative one, for a gain near 0.
    private const double AbsoluteGapShare = 1e-2;

    private const int MaxSolves = 40;
    private const double LeastTrust = 0.02;

    /// <summary>A step counts if it adds this much to the volume's logarithm.</summary>
    private const double LeastGain = 5e-3;

    /// <summary>The share of the volume's gain that a solve gives up to stay inside the cone.</summary>
    private const double Margin = 1e-2;

    /// <summary>How the reaches are tried in turn, as multiples of the trust.</summary>
    private static readonly double[] Moves = [0.5, 0, -0.25];

    /// <summary>A shape of the given degree whose unit level set is at least as large as the start's.</summary>
    public Polynomial<double> From(Polynomial<double> start, int degree)
    {
        var rays = Rays.Through(start, system.States);
        var (function, boundary) = (start, new Boundary(start, system.States, rays));
        var (trust, move) = (1.0, 0);
        for (var solves = 0; solves < MaxSolves && trust > LeastTrust; solves++)
        {
            if (Reshape(function, boundary, degree, 1 + trust, 1 + (Moves[move] * trust)) is { } next
                && new Boundary(next, system.States, rays) is var wider
                && wider.LogVolume > boundary.LogVolume + LeastGain)
            {
                (function, boundary) = (next, wider);
            }
            else
            {
                (trust, move) = move + 1 < Moves.Length ? (trust, move + 1) : (trust / 3, 0);
            }
        }

        return function;
    }

    // maximise the volume's first-order gain  subject to
    //   V ≥ V₀/growth², V falls where V₀ ≤ growth², and V ≥ 1 outside the cap and beyond each reach and limit.
    private Polynomial<double>? Reshape(
        Polynomial<double> current, Boundary boundary, int degree, double growth, double stretch)
    {
        if (Enclosure.On(alone, [new LevelSet(current, 1)], cancellation) is not { Obstacles: [] } enclosure)
        {
            return null;
        }

        var reaches = Stretched(enclosure, stretch);
        if (SectorSearch.EncloseAll(alone, reaches) is not { IsDefault: false } sectors)
        {
            return null;
        }

        var fall = new SectorFall(new EnclosedEquations(alone, reaches, sectors), system.States, reaches, current);
        var coordinates = fall.Scaled.Coordinates;
        var monomials = Monomial.All(fall.Scaled.OwnVariables, 2, degree);
        var program = new SosProgram();
        var function = program.NewPolynomial(monomials);
        var least = coordinates.ToScaled(current, 1 / (growth * growth));
        var top = degree == 2
            ? Polynomial<double>.Zero
            : coordinates.ToScaled(Expansion.TopFloor(system, boundary, degree));
        program.RequireNonNegative(function - least - top);
        fall.Require(program, function, least: 0, inside: 1.0 - least);
        RequireLeastDecay(program, function, coordinates, fall.Rate);
        foreach (var wall in Walls(enclosure, reaches).Append(cap).Select(wall => coordinates.ToScaled(wall)))
        {
            _ = degree == 2
                ? program.RequireNonNegative(function - wall)
                : program.RequireNonNegative(function - 1, [wall - 1.0]);
        }

        var gain = function.Apply(part => boundary.Growth(coordinates.ToModel(part)));
        var gap = new InteriorGap(Margin * LeastGain, AbsoluteGapShare * Margin * LeastGain);
        var solution = program.Minimize(-gain, gap, cancellation);
        return solution.Status == SosStatus.Solved ? coordinates.ToModel(solution.Value(function)) : null;
    }

    /// <summary>The reaches with each term's forms stretched, as far as the terms stay defined.</summary>
    private ImmutableArray<double> Stretched(Enclosure enclosure, double stretch) => enclosure.Arguments.Aggregate(
        enclosure.Reaches,
        (reaches, form) => reaches.SetItem(form, stretch * reaches[form]) is var wider
            && alone.Terms.Where(term => term.Arguments.Any(argument => argument.Form == form))
                .All(term => SectorSearch.Enclose(term, wider, pieces: 4) is not null)
            ? wider
            : reaches);

    /// <summary>The squares that are 1 where a term's form leaves its reach, or a state its limit.</summary>
    private IEnumerable<Polynomial<double>> Walls(Enclosure enclosure, ImmutableArray<double> reaches) =>
        enclosure.Arguments.Where(form => reaches[form] > 0)
            .Select(form => 1 / reaches[form] * alone.Forms[form].Value.ToDouble())
            .Concat(alone.States.Zip(alone.StateLimits)
                .Where(pair => pair.Second.Room is not null)
                .Select(pair => (1 + LeastGain) / pair.Second.Room!.Value.ToDouble() * Polynomial.Variable(pair.First)))
            .Select(form => form * form);

    private void RequireLeastDecay(SosProgram program, SosExpression function, Coordinates coordinates, double rate)
    {
        var field = system.Field.Select((tangent, k) => coordinates.RateToScaled(tangent, system.States[k])).ToArray();
        var rise = function.DerivativeAlong(coordinates.Variables[..field.Length], field);
        var surplus = -rise - (system.LeastDecay * function);
        program.RequireNonNegative(1 / rate * surplus.Apply(QuadraticForm.PartOf));
    }
}
