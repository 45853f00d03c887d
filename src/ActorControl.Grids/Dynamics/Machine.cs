using ActorControl.Models.Text;

namespace ActorControl.Grids.Dynamics;

/// <summary>A constant voltage behind X'd, on the system's base.</summary>
/// <param name="Name">Its bus's number, with its id if the bus has several. It can end a state's name.</param>
/// <param name="Generator">Its generator, with the solved output.</param>
/// <param name="Inertia">M = 2H/ω_s.</param>
/// <param name="Reactance">X'd.</param>
/// <param name="Voltage">The magnitude of E.</param>
/// <param name="Angle">The angle of E before the fault.</param>
internal sealed record Machine(
    string Name, Generator Generator, double Inertia, double Reactance, double Voltage, double Angle)
{
    /// <summary>Stands in for the 0 of an ideal source, in pu.</summary>
    private const double LeastReactance = 1e-6;

    /// <summary>
    /// Files often leave MBASE at the system's base, so a typical machine is rated at least this times |S|.
    /// </summary>
    private const double TypicalHeadroom = 1.1;

    /// <summary>In the middle of the usual ranges for steam and hydro units.</summary>
    private static readonly MachineData Typical = new(Inertia: 4, Reactance: 0.3);

    public int Bus => Generator.Bus;

    /// <summary>Whether it keeps its angle.</summary>
    public bool IsInfinite => Inertia == 0;

    /// <summary>1/M, or 0 if it keeps its angle.</summary>
    public double Mobility => IsInfinite ? 0 : 1 / Inertia;

    public Complex Admittance => new(0, -1 / Reactance);

    /// <summary>The generators that have machine data or, if there is no such file, all of them.</summary>
    public static ImmutableArray<Machine> AllOf(GridCase solved, bool hasData, double speed, Omissions omissions)
    {
        var treatment = hasData
            ? "without machine data, taken as constant admittance"
            : $"given typical machine data (H = {Phrases.Number(Typical.Inertia)} s, "
                + $"X'd = {Phrases.Number(Typical.Reactance)} pu) for lack of --dyr";
        foreach (var _ in solved.Generators.Where(generator => generator.Machine is null))
        {
            omissions.Count("generator", treatment);
        }

        var generators = solved.Generators.Where(generator => !hasData || generator.Machine is not null).ToArray();
        if (generators.Length is < 2 or > GridLimits.Machines || generators.All(each => each.Machine?.Inertia == 0))
        {
            throw (generators.LastOrDefault() ?? solved.Generators[0]).At.Error(
                $"this grid has {Phrases.Count(generators.Length, "machine")}. "
                + $"A study needs from 2 to {GridLimits.Machines}, of which at least one has inertia.");
        }

        var atBus = generators.ToLookup(generator => generator.Bus);
        return [.. generators.Select(each => Of(each, solved.Buses[each.Bus], [.. atBus[each.Bus]], speed))];
    }

    private static Machine Of(Generator generator, Bus bus, Generator[] atBus, double speed)
    {
        var (data, rating) = generator.Machine is { } own
            ? (own, generator.Rating)
            : (Typical, Math.Max(generator.Rating, TypicalHeadroom * generator.Power.Magnitude));
        var reactance = Math.Max(data.Reactance / rating, LeastReactance);

        // Measured from the bus's angle, so that no angle wraps.
        var emf = bus.Magnitude + (new Complex(0, reactance) * Complex.Conjugate(generator.Power) / bus.Magnitude);
        var idsServe = atBus.DistinctBy(each => each.Id).Count(each => each.Id.All(char.IsAsciiLetterOrDigit));
        var name = atBus.Length == 1 ? $"{bus.Number}"
            : idsServe == atBus.Length ? $"{bus.Number}_{generator.Id}"
            : $"{bus.Number}_{Array.IndexOf(atBus, generator) + 1}";
        return new(name, generator, 2 * data.Inertia * rating / speed, reactance, emf.Magnitude, bus.Angle + emf.Phase);
    }
}
