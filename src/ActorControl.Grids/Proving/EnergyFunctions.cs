using ActorControl.Algebra;
using ActorControl.Control.Polytope;
using ActorControl.Grids.Dynamics;
using ActorControl.Grids.Writing;

namespace ActorControl.Grids.Proving;

/// <summary>
/// Lyapunov functions for the network-preserving model. With z each angle's deviation less their mean weighted by D,
/// <code>
/// V = ½·Σ M·ω² − ½·c·(Σ M·ω)²/Σ M + the links' potential energy + ε·(Σ M·ω·z + ½·Σ D·z²).
/// </code>
/// The second term takes out most of the energy of the common motion, which threatens no link. The last makes V fall
/// at rest too: it adds −ε·Σ (a link's change in angle)·(its change in flow) to dV/dt.
/// </summary>
/// <param name="system">The post-fault system.</param>
/// <param name="network">Its written model.</param>
/// <param name="states">What each state of that model stands for.</param>
internal sealed class EnergyFunctions(
    PreservingSystem system, SinusoidNetwork network, ImmutableArray<ModelState> states)
{
    /// <summary>
    /// The values of ε over the damping. The small one holds a little more, and the other is easier to prove.
    /// </summary>
    private static readonly double[] Pulls = [0.03, 0.3];

    /// <summary>The share of its limit that c takes.</summary>
    private const double CommonShare = 0.95;

    private ImmutableArray<Machine> Machines => system.Grid.Machines;

    private double[] Dampings => system.Equations.Dampings;

    private bool HasInfiniteBus => Machines[system.Grid.Reference].IsInfinite;

    /// <summary>Each can be worked out on its own thread. Which holds the most depends on the fault.</summary>
    public IEnumerable<Func<ProvedSet?>> Searches() => Pulls.Select(share => share * system.Grid.Options.Damping)
        .Select(pull =>
            (Func<ProvedSet?>)(() => ProvedSet.Of(EnergyFit.Of(network, new(Quadratic(pull), Capacities()), pull))));

    private static Polynomial<double> Sum(IEnumerable<Polynomial<double>> parts) =>
        Polynomial<double>.Sum(parts.SelectMany(part => part.Terms));

    /// <summary>A term's factor in a rate is its link's capacity over that node's M or D.</summary>
    private ImmutableArray<double> Capacities() =>
    [
        .. network.Whole.Terms.Select(term =>
        {
            var (state, weight) = term.Weights.Index().First(each => !each.Item.IsZero);
            var position = states[state].Position;
            var mass = position < system.Equations.FirstBus
                ? Machines[position - Machines.Length].Inertia
                : Dampings[position];
            return Math.Abs(weight.Middle.ToDouble()) * mass;
        }),
    ];

    private Polynomial<double> Quadratic(double pull)
    {
        // A position that is no state of the model, such as the reference's angle, does not deviate.
        Polynomial<double>[] at = [.. Dampings.Select(_ => Polynomial<double>.Zero)];
        foreach (var (number, state) in states.Index())
        {
            at[state.Position] = Polynomial.Variable(number);
        }

        var (speeds, total) = (at[Machines.Length..system.Equations.FirstBus], Dampings.Sum());
        var mean = HasInfiniteBus ? 0 : Sum(at.Zip(Dampings, (angle, damping) => damping / total * angle));
        var momentum = Sum(Machines.Zip(speeds, (machine, speed) => machine.Inertia * speed));
        return Sum(
        [
            .. Machines.Select((machine, k) =>
                machine.Inertia * speeds[k] * ((0.5 * speeds[k]) + (pull * (at[k] - mean)))),
            -0.5 * CommonMotion() / Machines.Sum(machine => machine.Inertia) * momentum.Pow(2),
            .. at.Zip(Dampings, (angle, damping) => 0.5 * pull * damping * angle.Pow(2)),
            -0.5 * pull * total * mean.Pow(2),
        ]);
    }

    /// <summary>
    /// c. The buses' damping trades momentum with the machines, and V still falls if c²·D_buses &lt; 4·(1 −
    /// c)·D_machines.
    /// </summary>
    private double CommonMotion()
    {
        var ratio = Dampings[system.Equations.FirstBus..].Sum() / Dampings[..Machines.Length].Sum();
        return HasInfiniteBus ? 0 : CommonShare * 2 / (1 + Math.Sqrt(1 + ratio));
    }
}
