using ActorControl.Grids.Dynamics;
using ActorControl.Grids.Writing;
using ActorControl.Models;

namespace ActorControl.Grids;

/// <summary>Turns a grid into the text of a model.</summary>
/// <param name="Clearing">For how long the grid's fault lasted, in seconds, if it has one.</param>
/// <param name="HasInputs">Whether each machine gets an input, in pu of power.</param>
/// <param name="IsJson">Whether the text is plain JSON, and so has no comments.</param>
internal sealed record GridImport(double? Clearing = null, bool HasInputs = false, bool IsJson = false)
{
    /// <summary>The longest that a fault may last, in seconds.</summary>
    public const double LongestFault = FaultRun.Longest;

    /// <exception cref="InputException">The fault or the trip gives no model.</exception>
    public string Write(Grid grid, CancellationToken cancellation = default)
    {
        var before = new ReducedNetwork(grid, grid.Case.Branches);
        var system = PostFaultSystem.Of(grid, before);
        var writer = ModelWriter.For(system, HasInputs);
        var model = (grid.Options.Fault, Clearing) switch
        {
            (null, null) => writer.Write(FaultRun.WithoutFault(system), fault: null),
            ({ } bus, { } seconds) => writer.Write(
                new FaultRun(before, grid.FaultedBuses[0], system, cancellation).StateAt(seconds), (bus, seconds)),
            _ => throw new InputException("--fault and --clear go together: give both, as in --fault 7 --clear 0.1."),
        };
        return IsJson ? model.ToJson() : model.ToHocon();
    }
}
