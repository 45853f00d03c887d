using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Control.Lyapunov;

/// <summary>A subsystem with its neighbours at rest, and what the search derives from its equations once.</summary>
/// <remarks>
/// A term that is not polynomial is replaced by its tangent, which serves only to choose scales and shapes.
/// </remarks>
internal sealed class IsolatedSystem
{
    // The value of V at the typical sizes, which keeps them strictly inside V ≤ 1.
    private const double TypicalLevel = 0.95;

    // The share of the best decay that V must always have, so that its proof has room.
    private const double LeastDecayShare = 0.02;

    // Lyapunov's equation is solved again in the units of its last solution at most so often.
    private const int MaxRescalings = 8;

    // The share of the decay that was asked for which a computed solution must really have.
    private const double DeliveredShare = 0.9;

    private readonly Subsystem _asWritten;
    private readonly ImmutableArray<Polynomial<Rational>> _exactField;

    public IsolatedSystem(Subsystem subsystem, DesignOptions options)
    {
        _asWritten = subsystem;
        Subsystem = subsystem = subsystem.InNameOrder();
        var tangents = subsystem.WithTangents();
        _exactField = tangents.IsolatedDynamics();
        InputDirections = [.. tangents.Inputs.Select(input =>
            tangents.GainsOf(input).Select(gain => gain[Monomial.One].ToDouble()).ToArray())];
        Field = [.. _exactField.Select(Polynomial.ToDouble)];
        Scales = NaturalScales.Of(Field, States, subsystem.TypicalSizes);
        Linear = new Linearization(Field, States, Scales);
        LeastDecay = ChooseLeastDecay(options.MinDecayRate.ToDouble());
        var reach = NaturalScales.Reach(Field, new Coordinates(States, Scales));
        Cap = [.. Scales.Zip(subsystem.TypicalSizes, (scale, typical) =>
            options.RegionCap * Math.Max(reach * scale, typical))];
    }

    /// <summary>With its states in the order of their names, as is everything here.</summary>
    public Subsystem Subsystem { get; }

    public ImmutableArray<int> States => Subsystem.States;

    public ImmutableArray<Polynomial<double>> Field { get; }

    /// <summary>The size of each state at which the terms of the equations balance.</summary>
    public ImmutableArray<double> Scales { get; }

    /// <summary>The semi-axes of the ellipsoid beyond which a region is not followed.</summary>
    public ImmutableArray<double> Cap { get; }

    public Linearization Linear { get; }

    /// <summary>
    /// The rate at which a searched V must fall near the equilibrium; 0 unless the Jacobian is stable.
    /// </summary>
    public double LeastDecay { get; }

    /// <summary>The typical sizes, changed only as far as the Jacobian needs to be balanced.</summary>
    public ImmutableArray<double> LinearScales =>
        NaturalScales.Of(
            [.. Field.Select(rate => rate.Where(monomial => monomial.Degree == 1))], States, Subsystem.TypicalSizes);

    /// <summary>Each input's gain in each equation, at the equilibrium.</summary>
    public ImmutableArray<double[]> InputDirections { get; }

    public bool IsCoupled => !Subsystem.Neighbours.IsEmpty || !Subsystem.Dependents.IsEmpty;

    public bool IsLinear => Field.All(rate => rate.Degree <= 1);

    /// <summary>The exact check.</summary>
    public bool Holds(Region region) => RegionChecker.Holds(_asWritten, region);

    /// <summary>
    /// A quadratic V that falls briskly under the Jacobian, or else at the least decay: along a long cascade, a brisk
    /// decay makes V too ill-conditioned to prove. Null if neither is found.
    /// </summary>
    public Polynomial<double>? LinearFunction() => Linear.IsStable
        ? LinearFunction(Math.Max(Linear.BestDecay / 2, LeastDecay)) ?? LinearFunction(LeastDecay)
        : null;

    /// <summary>−dV/dt, with no trace of the terms that cancel.</summary>
    public Polynomial<double> Fall(Polynomial<double> function) => Fall(function.ToExact()).ToDouble();

    public Polynomial<Rational> Fall(Polynomial<Rational> function) => -function.DerivativeAlong(States, _exactField);

    /// <summary>
    /// The cost to go of a linear-quadratic regulator; null if the inputs cannot stabilise the Jacobian.
    /// </summary>
    public Polynomial<double>? Regulator() =>
        Subsystem.Inputs.IsEmpty ? null : new Linearization(Field, States, LinearScales).Regulator(InputDirections);

    /// <summary>Σ (x_k / sizes[k])^power.</summary>
    public Polynomial<double> Ball(ImmutableArray<double> sizes, int power = 2) => Polynomial<double>.Sum(
        States.Zip(sizes, (state, size) =>
            new Term<double>(Monomial.Of([.. Enumerable.Repeat(state, power)]), Math.Pow(size, -power))));

    /// <summary>The factor that keeps V a little under 1 while every state is within its typical size.</summary>
    public double TypicalFactor(Polynomial<double> function) => TypicalLevel / TypicalValue(Subsystem, function);

    /// <summary>A bound on V while every state is within its typical size.</summary>
    public static double TypicalValue(Subsystem subsystem, Polynomial<double> function) => function
        .Map(term => Math.Abs(term.Coefficient))
        .Evaluate(state => subsystem.TypicalSizes[subsystem.States.IndexOf(state)]);

    // Where V weighs a state far more than the scales do, that state's share of the fall is lost in V's rounding.
    private Polynomial<double>? LinearFunction(double decay)
    {
        var linear = Linear;
        for (var round = 0; round <= MaxRescalings && linear.Lyapunov(decay) is { } function; round++)
        {
            var surplus = QuadraticForm.PartOf(Fall(function)) - (DeliveredShare * decay * function);
            if (Positivity.IsDefinite(function, States) && Positivity.IsDefinite(surplus, States))
            {
                return function;
            }

            var extents = States.Select(state => 1 / Math.Sqrt(Math.Abs(function[Monomial.Of(state, state)])));
            linear = new Linearization(Field, States, [.. extents]);
        }

        return null;
    }

    // The largest region often belongs to a V that barely falls at the origin. Meeting min-decay-rate there is worth a
    // small loss of volume, and a large one only to a subsystem of a network that has no input to make up for it.
    private double ChooseLeastDecay(double required)
    {
        var best = Linear.BestDecay;
        var wanted = Math.Min(2 * required, (required + best) / 2);
        var isHelpless = Subsystem.Inputs.IsEmpty && !Subsystem.Neighbours.IsEmpty;
        var isWorthIt = isHelpless || wanted < best / 4 || (IsLinear && !Subsystem.NeedsReaches);
        return Math.Max(LeastDecayShare * best, required < best && isWorthIt ? wanted : 0);
    }
}
