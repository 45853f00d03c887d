using ActorControl.Algebra;
using ActorControl.Models.Derivation;
using ActorControl.Models.Expressions;

namespace ActorControl.Models;

/// <summary>A jump in some states at one instant.</summary>
/// <param name="Time">When it acts.</param>
/// <param name="Add">What it adds, by state.</param>
internal sealed record Disturbance(double Time, ImmutableSortedDictionary<int, double> Add);

/// <summary>A network of subsystems, with its equilibrium, its initial state and its settings.</summary>
public sealed class NetworkModel
{
    internal NetworkModel()
    {
    }

    private NetworkModel(NetworkModel other)
    {
        (Name, Warnings) = (other.Name, other.Warnings);
        (StateNames, SubsystemNames) = (other.StateNames, other.SubsystemNames);
        (Subsystems, Equations, Equilibrium) = (other.Subsystems, other.Equations, other.Equilibrium);
        (Initial, Disturbances, Design, Simulation) =
            (other.Initial, other.Disturbances, other.Design, other.Simulation);
        (Trees, UncertainTrees, Margins) = (other.Trees, other.UncertainTrees, other.Margins);
        (InputNames, Offsets, Prescribed, Written) = (other.InputNames, other.Offsets, other.Prescribed, other.Written);
        SizeLimits = other.SizeLimits;
    }

    /// <summary>The model's title.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The states' names. A state's position here is its variable number in every polynomial.</summary>
    public ImmutableArray<string> StateNames { get; internal init; } = [];

    /// <summary>The named inputs. Their variable numbers follow those of the states.</summary>
    public ImmutableArray<string> InputNames { get; internal init; } = [];

    /// <summary>The subsystems' names. A subsystem's position here is its number in every result.</summary>
    public ImmutableArray<string> SubsystemNames { get; internal init; } = [];

    /// <summary>The equilibrium, refined from the model's guess, by state.</summary>
    public ImmutableArray<double> Equilibrium { get; internal init; } = [];

    /// <summary>The value of each of <see cref="InputNames"/> at the equilibrium.</summary>
    public ImmutableArray<double> Offsets { get; internal init; } = [];

    /// <summary>What the reader accepted but the user should know.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    internal ImmutableArray<Subsystem> Subsystems { get; init; } = [];

    /// <summary>Whether the model is polynomial, and has no named input, set-point or state-limit.</summary>
    internal bool IsPlain => Written.IsEmpty;

    /// <summary>In a plain model, each state's time derivative, expanded in the model's own coordinates.</summary>
    internal ImmutableArray<Polynomial<Rational>> Equations { get; init; } = [];

    /// <summary>In any other model, each state's time derivative as it was written.</summary>
    internal ImmutableArray<Expression> Written { get; init; } = [];

    /// <summary>
    /// Each state's time derivative as it was written, in any model that is small enough for a joint design.
    /// </summary>
    internal ImmutableArray<Expression> Trees { get; init; } = [];

    /// <summary>
    /// The variables whose value at the equilibrium the model gives: set-points, and offsets that are not solved for.
    /// </summary>
    internal ImmutableArray<int> Prescribed { get; init; } = [];

    /// <summary>Each state's initial value as written, or null if it starts at its equilibrium.</summary>
    internal ImmutableArray<Interval?> Initial { get; init; } = [];

    /// <summary>The limits under which it was read, which its result files are then read under too.</summary>
    internal SizeLimits SizeLimits { get; init; } = SizeLimits.Default;

    internal Margins Margins { get; init; } = new();

    /// <summary>If there are tolerances, the <see cref="Trees"/> with each one's error as a variable.</summary>
    internal ImmutableArray<Expression> UncertainTrees { get; init; } = [];

    /// <summary>The variable that is the error of the first tolerance. The others follow it.</summary>
    internal int FirstError => StateNames.Length + InputNames.Length;

    internal DesignOptions Design { get; init; } = new();

    internal SimulationOptions Simulation { get; init; } = new();

    /// <summary>The disturbances, at distinct positive times in ascending order.</summary>
    internal ImmutableArray<Disturbance> Disturbances { get; init; } = [];

    /// <summary>The name of a state or a named input, by its variable number.</summary>
    public string NameOf(int variable) =>
        variable < StateNames.Length ? StateNames[variable]
        : variable < FirstError ? InputNames[variable - StateNames.Length]
        : $"~{Margins.Tolerances[variable - FirstError].Name}";

    /// <summary>The plant that has these errors in its parameters, with no later disturbance.</summary>
    internal NetworkModel WithErrors(IReadOnlyList<Rational> errors)
    {
        var builder = new ExpressionBuilder(new BoundedAlgebra(ModelLimits.BaseWork, ModelLimits.Degree));
        Rational? ErrorOf(int variable) => variable < FirstError ? null : errors[variable - FirstError];
        var written = UncertainTrees.IsEmpty
            ? Written
            : [.. UncertainTrees.Select(tree => builder.Substitute(tree, ErrorOf))];
        return new(this) { Written = written, Disturbances = [] };
    }

    /// <summary>The initial state as deviations from the equilibrium, each rounded once.</summary>
    internal ImmutableArray<double> InitialDeviations()
    {
        double Deviation(Interval? value, int state) =>
            value is { } start ? (start.Middle - Rational.FromDouble(Equilibrium[state])).ToDouble() : 0;
        return [.. Initial.Select(Deviation)];
    }

    internal NetworkModel With(DesignOptions design) => new(this) { Design = design };

    internal NetworkModel With(Margins margins) => new(this) { Margins = margins };

    internal NetworkModel With(SimulationOptions simulation) => new(this) { Simulation = simulation };

    /// <summary>
    /// The same network with its initial deviation and every disturbance multiplied by the factor, as it prints.
    /// </summary>
    /// <exception cref="InputException">The factor, or a product, is not a finite double.</exception>
    internal NetworkModel WithDisturbancesScaled(double factor)
    {
        var jumps = Disturbances.SelectMany(disturbance => disturbance.Add.Values);
        var largest = InitialDeviations().Concat(jumps).Max(Math.Abs);
        if (!double.IsFinite(2 * factor * largest))
        {
            throw new InputException(
                $"The disturbances cannot be scaled by {Text.Printable.Number(factor)}: the result is not finite.");
        }

        var exact = Numerals.AsPrinted(factor);
        Interval? ScaledStart(Interval? start, Interval rest) => rest + ((Interval)exact * (start - rest));
        Disturbance Scaled(Disturbance disturbance) => disturbance with
        {
            Add = disturbance.Add.ToImmutableSortedDictionary(jump => jump.Key, jump => factor * jump.Value),
        };
        return new NetworkModel(this)
        {
            Initial = [.. Initial.Zip(Equilibrium.Select(Interval.Of), ScaledStart)],
            Disturbances = [.. Disturbances.Select(Scaled)],
        }.WithTypicalSizes();
    }

    /// <summary>
    /// The same model with each subsystem's typical sizes derived from the start and the disturbances.
    /// </summary>
    internal NetworkModel WithTypicalSizes()
    {
        var sizes = TypicalSizes.Of(this);
        Subsystem Sized(Subsystem s) => s with { TypicalSizes = [.. s.States.Select(state => sizes[state])] };
        return new(this) { Subsystems = [.. Subsystems.Select(Sized)] };
    }
}
