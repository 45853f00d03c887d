using ActorControl.Grids.Dynamics;

namespace ActorControl.Grids.Writing;

/// <summary>
/// Writes the classical model. All machines have the same D/M, so speeds too can be measured from the reference, which
/// then needs no state. With inputs they are not, since the reference's input would enter every machine's equation.
/// </summary>
internal sealed class ClassicalWriter(ClassicalSystem system, bool hasInputs) : ModelWriter(system, hasInputs)
{
    protected override string Explanation =>
        "Each machine is a constant voltage behind X'd, and follows M*delta'' + D*delta' = Pm - Pe.\n"
        + "Loads are constant admittances, and the network is reduced to the machines.\n"
        + $"{(HasRelativeSpeeds ? "Angles and speeds" : "Angles")} are measured from machine {Reference.Name}."
        + (Drift == 0 ? "" : "\nWithout damping the whole grid would gain speed for ever. That drift is taken out.");

    private bool HasRelativeSpeeds => !HasInputs && !Reference.IsInfinite;

    private double Drift => HasRelativeSpeeds || Grid.Options.Damping > 0 ? 0 : system.Drift;

    protected override IEnumerable<Setting> Parameters() => Swinging
        .SelectMany(machine => ParametersOf(machine.Item, machine.Item.Generator.Power.Real))
        .Concat(Drift == 0 ? [] : [new("drift", Drift)]);

    protected override IEnumerable<Setting> Definitions() => Swinging.Select(machine => new Setting(
        $"Pe_{machine.Item.Name}",
        Sum([(system.Swing[machine.Index, machine.Index].Real, ""), .. Exchanges(machine.Index)])));

    protected override IEnumerable<ModelPart> MakeParts() => Swinging.Select(machine =>
        HasRelativeSpeeds ? RelativePartOf(machine.Index) : PartOf(machine.Index, Drift == 0 ? "" : " - drift"));

    // Both machines of a pair write its angle the same way round, so that they share the terms.
    private IEnumerable<(double, string)> Exchanges(int i)
    {
        foreach (var j in Enumerable.Range(0, Grid.Machines.Length).Where(j => j != i))
        {
            var isFirst = AngleOf(j).Name is null || (AngleOf(i).Name is not null && i < j);
            var angle = isFirst ? Difference(AngleOf(i), AngleOf(j), 0) : Difference(AngleOf(j), AngleOf(i), 0);
            yield return ((isFirst ? 1 : -1) * system.Swing[i, j].Imaginary, $"sin({angle})");
            yield return (system.Swing[i, j].Real, $"cos({angle})");
        }
    }

    private ModelPart RelativePartOf(int k)
    {
        var (machine, count, speed) = (Grid.Machines[k], Grid.Machines.Length, $"omega_{Grid.Machines[k].Name}");
        var rate = $"{Acceleration(machine)} - {Acceleration(Reference)} - damping*{speed}";
        return PartOf(machine, AngleOf(k).Name is { } angle
            ? [new(angle, k, Grid.Reference, speed), new(speed, count + k, count + Grid.Reference, rate)]
            : []);
    }
}
