using ActorControl.Grids.Dynamics;

namespace ActorControl.Grids.Writing;

/// <summary>Writes the network-preserving model, with one subsystem for each machine and each bus.</summary>
internal sealed class PreservingWriter(PreservingSystem system, bool hasInputs) : ModelWriter(system, hasInputs)
{
    protected override string Explanation =>
        "Each machine follows M*delta'' + D*delta' = Pm - Pe, and each bus D*theta' = P - out.\n"
        + "Voltages are constant and lines have no losses, which makes this model optimistic.\n"
        + $"Angles are measured from machine {Reference.Name}.";

    private PreservingEquations Equations => system.Equations;

    private IEnumerable<int> BusNodes => Enumerable.Range(Equations.FirstBus, Grid.Case.Buses.Length);

    protected override IEnumerable<Setting> Parameters() =>
    [
        .. Swinging.SelectMany(machine => ParametersOf(machine.Item, Equations.Powers[machine.Index])),
        .. BusNodes.SelectMany(node => new Setting[]
        {
            new($"D_{NameOf(node)}", Equations.Dampings[node], $"Bus {NameOf(node)}: damping, and power fed in"),
            new($"P_{NameOf(node)}", Equations.Powers[node]),
        }),
    ];

    protected override IEnumerable<Setting> Definitions() =>
    [
        .. Swinging.Select(machine => new Setting($"Pe_{machine.Item.Name}", Outflow(machine.Index))),
        .. BusNodes.Select(node => new Setting($"out_{NameOf(node)}", Outflow(node))),
    ];

    protected override IEnumerable<ModelPart> MakeParts() =>
        Swinging.Select(machine => PartOf(machine.Index)).Concat(BusNodes.Select(BusPartOf));

    private ModelPart BusPartOf(int node)
    {
        var name = NameOf(node);
        var rate = $"(P_{name} - out_{name})/D_{name}{LessReferenceSpeed()}";
        return new(
            $"bus_{name}", $"The angle of {Describe(BusOf(node))}", [new($"theta_{name}", node, Grid.Reference, rate)]);
    }

    private Bus BusOf(int node) => Grid.Case.Buses[node - Equations.FirstBus];

    private string NameOf(int node) => BusOf(node).IsStarPoint ? $"star{-BusOf(node).Number}" : $"{BusOf(node).Number}";

    private (string?, double) AngleAt(int node) =>
        node < Equations.FirstBus ? AngleOf(node) : ($"theta_{NameOf(node)}", 0);

    private string Outflow(int node) => Sum(Equations.LinksAt[node].Select(link => (
        link.From == node ? link.Capacity : -link.Capacity,
        $"sin({Difference(AngleAt(link.From), AngleAt(link.To), link.Shift)})")));
}
