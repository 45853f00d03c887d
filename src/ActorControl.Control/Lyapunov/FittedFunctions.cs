using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Control.Lyapunov;

/// <summary>
/// Functions that fit the disturbance, for subsystems whose regions dwarf it. The weaker a nonlinearity, the larger the
/// region and the smaller its V. Then min-level stands for a huge set that the neighbours must withstand, and a row sum
/// weighs functions of unlike scale. Such a subsystem is all but linear, and does better with a linear one's V.
/// </summary>
internal static class FittedFunctions
{
    // A region dwarfs the disturbance when it reaches twice as far, so that V is below this at the typical sizes.
    private const double Dwarfed = 0.25;

    // A second design is worth its time when this share of the effort is spent at or next to such a subsystem.
    private const double TellingShare = 0.25;

    /// <summary>Whether a design from the regions' functions may owe its failure or effort to their scale.</summary>
    public static bool MayHelp(NetworkModel model, NetworkRegions regions, NetworkDesign design)
    {
        var minLevel = model.Design.MinLevel.ToDouble();
        bool IsAtFault(Subsystem subsystem) =>
            IsDwarfed(subsystem, regions, Dwarfed)
            && (IsDwarfed(subsystem, regions, minLevel)
                || (design.Policy == Policy.Local && Around(subsystem).Any(k => IsDriven(model.Subsystems[k]))));

        var affected = model.Subsystems.Where(IsAtFault).SelectMany(Around).Distinct();
        SubsystemDesign[] entries = [.. affected.Select(index => design.Subsystems[index])];
        return design.IsCertified
            ? entries.Sum(entry => entry.Effort) > TellingShare * design.TotalEffort
            : entries.Any(entry => entry.Failure is not null);
    }

    /// <summary>By subsystem, its region's function, or else one that is nearly 1 at its typical sizes.</summary>
    public static ImmutableArray<Polynomial<double>> Of(NetworkModel model, NetworkRegions regions)
    {
        Polynomial<double> Fitted(Subsystem subsystem, Region region)
        {
            if (!IsDwarfed(subsystem, regions, Dwarfed))
            {
                return region.Lyapunov;
            }

            var system = new IsolatedSystem(subsystem, model.Design);
            var shape = (subsystem.GivenLyapunov is null ? system.LinearFunction() : null) ?? region.Lyapunov;
            return ExactShape.Scale(shape.ToExact(), system.TypicalFactor(shape));
        }

        return [.. model.Subsystems.Zip(regions.Subsystems, Fitted)];
    }

    private static bool IsDwarfed(Subsystem subsystem, NetworkRegions regions, double below) =>
        IsolatedSystem.TypicalValue(subsystem, regions.Subsystems[subsystem.Index].Lyapunov) < below;

    private static IEnumerable<int> Around(Subsystem subsystem) => subsystem.Dependents.Append(subsystem.Index);

    /// <summary>Whether a neighbour moves it even at rest, so that its row must weigh that neighbour's V.</summary>
    private static bool IsDriven(Subsystem subsystem) => subsystem.WithTangents().Dynamics.Any(
        rate => rate.Terms.Any(term => !term.Monomial.Factors.ContainsAny(subsystem.States.AsSpan())));
}
