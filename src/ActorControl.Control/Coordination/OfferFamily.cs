using ActorControl.Algebra;
using ActorControl.Control.Design;
using ActorControl.Control.Methods;
using ActorControl.Models;

namespace ActorControl.Control.Coordination;

/// <summary>
/// The offers that are open to a subsystem in one design: every one of them contains its present state.
/// </summary>
internal sealed class OfferFamily
{
    // A level stands this far above the measured value, so that rounding in the measurement cannot put the state
    // outside.
    private const double LevelAllowance = 1 + 1e-5;

    // A shape has a freedom for each pair of states, and every offer carries a polynomial for each freedom.
    private const int MaxReshapedStates = 30;

    private const double MaxHeadroom = 40;
    private const double DifferenceStep = 1e-6;

    private readonly int _subsystem;
    private readonly Polynomial<double> _function;
    private readonly Func<Polynomial<double>, double> _leastLevelOf;
    private readonly QuadraticShapes? _shapes;
    private readonly bool _isNegotiated;
    private readonly bool _isDisturbed;

    private OfferFamily(
        Subsystem subsystem,
        Polynomial<double> function,
        Func<Polynomial<double>, double> leastLevelOf,
        DesignOptions options,
        bool isDisturbed)
    {
        (_subsystem, _function, _leastLevelOf, _isDisturbed) = (subsystem.Index, function, leastLevelOf, isDisturbed);
        _isNegotiated = options.Method().Negotiates;
        var mayReshape = _isNegotiated && isDisturbed && subsystem.GivenLyapunov is null
            && subsystem.States.Length <= MaxReshapedStates;
        _shapes = mayReshape ? QuadraticShapes.Around(function, subsystem.States) : null;
    }

    private int Freedoms => 1 + (_shapes?.Dimension ?? 0);

    /// <summary>The offers of a subsystem whose level is set anew from its state.</summary>
    public static OfferFamily Measure(
        Subsystem subsystem, Polynomial<double> function, ImmutableArray<double> ownDeviations, DesignOptions options)
    {
        var minLevel = options.MinLevel.RoundUp();
        double LeastLevel(Polynomial<double> shaped) =>
            (ValueOf(subsystem, shaped, ownDeviations) * LevelAllowance) is var level && double.IsFinite(level)
                ? Math.Max(level, minLevel)
                : double.MaxValue;
        return new(subsystem, function, LeastLevel, options, isDisturbed: true);
    }

    /// <summary>
    /// The offers of a subsystem that is within its installed level. It keeps its function, and its level may only
    /// rise.
    /// </summary>
    public static OfferFamily Hold(
        Subsystem subsystem, Polynomial<double> function, double level, DesignOptions options) =>
        new(subsystem, function, _ => level, options, isDisturbed: false);

    public static bool IsExceeded(
        Subsystem subsystem, Polynomial<double> function, double level, ImmutableArray<double> ownDeviations) =>
        Levels.IsExceeded(ValueOf(subsystem, function, ownDeviations), level);

    public Offer Offer(Steering steering)
    {
        double[] at = [.. Enumerable.Range(0, Freedoms).Select(k => steering[k])];
        at[0] = Math.Clamp(at[0], 0, MaxHeadroom);
        var (function, level) = Steer(at);
        Polynomial<double> Direction(int k)
        {
            var nudged = at.Select((value, position) => position == k ? value + DifferenceStep : value);
            var (moved, movedLevel) = Steer([.. nudged]);
            return 1 / DifferenceStep * ((1 / movedLevel * moved) - (1 / level * function));
        }

        ImmutableArray<Polynomial<double>> directions = _isNegotiated
            ? [.. Enumerable.Range(0, Freedoms).Select(Direction)]
            : [];
        return new Offer(_subsystem, function, level, directions, IsSteered: at.Any(value => value != 0));
    }

    public SubsystemReport Report(LocalOutcome outcome) => new()
    {
        IsFeasible = outcome.Design.Failure is null,
        IsDisturbed = _isDisturbed,
        Level = outcome.Design.Level,
        Row = outcome.Design.Row,
        Effort = outcome.Design.Effort,
        Shortfall = outcome.Shortfall,
        Freedoms = Freedoms,
        Sensitivities = outcome.Sensitivities,
    };

    private static double ValueOf(
        Subsystem subsystem, Polynomial<double> function, ImmutableArray<double> ownDeviations) =>
        function.Evaluate(state => ownDeviations[subsystem.States.IndexOf(state)]);

    private (Polynomial<double> Function, double Level) Steer(double[] at)
    {
        var function = _shapes is null || at.Skip(1).All(value => value == 0) ? _function : _shapes.At(at.AsSpan(1));
        return (function, Math.Min(_leastLevelOf(function) * Math.Exp(at[0]), double.MaxValue));
    }
}
