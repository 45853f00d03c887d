using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Lyapunov;
using ActorControl.Models;
using ActorControl.Optimization.Sdp;
using ActorControl.Optimization.Sos;
using MathNet.Numerics.LinearAlgebra;

namespace ActorControl.Control.Enclosures;

/// <summary>The set V ≤ level.</summary>
internal sealed record LevelSet(Polynomial<double> Function, double Level);

/// <summary>The part of a form's reach that one level set gives.</summary>
/// <param name="Member">The set's position.</param>
/// <param name="Extent">How far the form's part in that set's states goes.</param>
/// <param name="Farthest">A point, by state, in the direction in which it goes that far.</param>
internal sealed record ReachPart(int Member, double Extent, Dictionary<int, double> Farthest);

/// <summary>Finds and proves how far linear forms go on a product of level sets.</summary>
internal sealed class ReachSearch(ImmutableArray<LevelSet> sets, CancellationToken cancellation)
{
    /// <summary>The most monomials in a basis for which a multiplier of higher degree is worth its time.</summary>
    private const int MaxRaisedMonomials = 40;

    private static readonly InteriorGap Gap = new(1e-3, 1e-5);

    /// <summary>
    /// The shares by which a reach is overstated to leave room for rounding. A thin ellipsoid needs the larger.
    /// </summary>
    private static readonly double[] Margins = [1e-5, 1e-3];

    private readonly ImmutableArray<int>[] _states = [.. sets.Select(set => set.Function.Variables())];

    /// <summary>
    /// Null if the sets were not shown to confine the form. The proof has a multiplier for each set, in their order.
    /// </summary>
    public (Reach Reach, ImmutableArray<ReachPart> Parts)? Find(LinearForm form)
    {
        var value = form.Value.ToDouble();
        var owners = value.Variables().ToLookup(state => Array.FindIndex(_states, states => states.Contains(state)));
        if (owners.Contains(-1))
        {
            return null;
        }

        ImmutableArray<ReachPart> parts =
            [.. owners.Select(owned => PartOf(owned.Key, value.Where(monomial => monomial.IsIn([.. owned]))))];
        var reach = parts.IsEmpty ? new Reach(form.Text, 0, new([], []))
            : !parts.All(part => double.IsNormal(part.Extent)) ? null
            : parts.All(part => IsEllipsoid(part.Member))
                ? Margins.Select(margin => OfEllipsoids(form, parts, margin)).FirstOrDefault(found => found is not null)
            : Searched(form, parts);
        return reach is null ? null : (reach, parts);
    }

    /// <summary>The derivative of the reach's logarithm by t, were t·change added to one set's V / level.</summary>
    public double Growth(ImmutableArray<ReachPart> parts, int member, Polynomial<double> change) => parts
        .Where(part => part.Member == member)
        .Sum(part => -part.Extent * change.Evaluate(state => part.Farthest[state]) * sets[member].Level
            / (2 * parts.Sum(each => each.Extent) * sets[member].Function.Evaluate(state => part.Farthest[state])));

    private bool IsEllipsoid(int member) => sets[member].Function is { MinDegree: 2, Degree: 2 };

    /// <summary>
    /// Exact for an ellipsoid xᵀ·P·x ≤ 1, on which c·x is largest at a multiple of P⁻¹·c. Otherwise an estimate.
    /// </summary>
    private ReachPart PartOf(int member, Polynomial<double> part)
    {
        var (states, (function, level)) = (_states[member], sets[member]);
        var slopes = Vector<double>.Build.Dense(states.Length, k => part[Monomial.Of(states[k])]);
        var axes = (IsEllipsoid(member) ? QuadraticForm.Axes(QuadraticForm.MatrixOf(function, states) / level) : null)
            ?? Matrix<double>.Build.DenseDiagonal(
                states.Length, states.Length, k => Coordinates.Extent(function, states[k], level));
        var along = axes.TransposeThisAndMultiply(slopes);
        var extent = along.L2Norm();
        return new ReachPart(member, extent, states.Zip(axes * along / extent).ToDictionary());
    }

    // With e_j for the parts' extents and E for their sum, Cauchy and Schwarz give y² ≤ Σ e_j·E·V_j / level_j.
    private Reach? OfEllipsoids(LinearForm form, ImmutableArray<ReachPart> parts, double margin)
    {
        var total = parts.Sum(part => part.Extent);
        var roots = parts.ToDictionary(
            part => part.Member, part => Math.Sqrt((1 + margin) * part.Extent * total / sets[part.Member].Level));
        if (!roots.Values.All(double.IsNormal))
        {
            return null;
        }

        var surplus = roots.Aggregate(
            -(form.Value * form.Value),
            (sum, root) => sum + (Rational.FromDouble(root.Value) * Rational.FromDouble(root.Value)
                * sets[root.Key].Function.ToExact()));
        ImmutableArray<SquareSum> MultiplierOf(int member) =>
            roots.TryGetValue(member, out var root) ? [new([Monomial.One], [[root]])] : [];
        return GramRounding.RoundQuadratic(surplus.ToDouble(), surplus.Variables()) is { } squares
            ? new Reach(form.Text, (1 + margin) * total,
                squares with { Multipliers = [.. Enumerable.Range(0, sets.Length).Select(MultiplierOf)] })
            : null;
    }

    // minimise t  subject to  t − y² ≥ 0 where each V_j ≤ level_j.
    private Reach? Searched(LinearForm form, ImmutableArray<ReachPart> parts)
    {
        var used = parts.Select(part => sets[part.Member]).ToArray();
        ImmutableArray<int> states = [.. parts.SelectMany(part => _states[part.Member]).Distinct()];
        var coordinates = new Coordinates(
            states, [.. states.Select(state =>
                used.Select(set => Coordinates.Extent(set.Function, state, set.Level)).First(double.IsFinite))]);
        var unit = parts.Sum(part => part.Extent);
        var scaled = coordinates.ToScaled(form.Value.ToDouble(), 1 / unit);
        var degree = used.Max(set => set.Function.Degree);
        var raisedMonomials = GramBases.CountMonomials(states.Length, (degree / 2) + 1);
        var shape = new SosShape { Degree = raisedMonomials <= MaxRaisedMonomials ? degree + 2 : degree };

        var program = new SosProgram();
        var square = program.NewNonNegative();
        var domain = used.Select(set => 1.0 - coordinates.ToScaled(set.Function, 1 / set.Level));
        var within = program.RequireNonNegative(
            square - (scaled * scaled), [.. domain], shape);
        var solution = program.Minimize(square, Gap, cancellation);
        if (solution.Prove(within) is not { } proof)
        {
            return null;
        }

        proof = coordinates.ToModel(proof, unit * unit, [.. used.Select(set => set.Level)]);
        var multipliers = parts.Zip(proof.Multipliers).ToDictionary(pair => pair.First.Member, pair => pair.Second);
        return new Reach(
            form.Text,
            (1 + Margins[0]) * unit * Math.Sqrt(solution.Number(square)),
            proof with { Multipliers = [.. sets.Select((_, member) => multipliers.GetValueOrDefault(member, []))] });
    }
}
