using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Reporting;

/// <summary>The outcome of checking a result folder against a model, in exact arithmetic.</summary>
public sealed record Verification
{
    internal Verification(NetworkModel model, ImmutableArray<string> failures) => (Model, Failures) = (model, failures);

    /// <summary>Whether the result is certified and every claim in it is proved for this model.</summary>
    public bool Holds => Failures.IsEmpty;

    /// <summary>What could not be confirmed, in sentences that name the file.</summary>
    public ImmutableArray<string> Failures { get; }

    internal NetworkModel Model { get; }

    /// <summary>The design as the folder claims it, if it has one.</summary>
    internal NetworkDesign? Design { get; init; }

    /// <summary>The regions as the folder claims them, if it has any.</summary>
    internal NetworkRegions? Regions { get; init; }
}
