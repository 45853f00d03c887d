using ActorControl.Certificates;
using ActorControl.Control.Joint;
using ActorControl.Control.Polytope;
using ActorControl.Grids.Dynamics;
using ActorControl.Grids.Writing;
using ActorControl.Models;

namespace ActorControl.Grids.Proving;

/// <summary>
/// Proves clearing times on the written model of one post-fault system, so that a proof is about the very text that is
/// saved beside it. Any number of threads may share it.
/// </summary>
internal sealed class ClearingProver
{
    private const string ModelName = "model.json";

    private readonly ModelWriter _writer;

    private ClearingProver(ModelWriter writer, SinusoidNetwork network)
    {
        (_writer, Network) = (writer, network);
        var byName = writer.Parts.SelectMany(part => part.States).ToDictionary(state => state.Name);
        States = [.. network.Model.StateNames.Select(name => byName[name])];
    }

    public SinusoidNetwork Network { get; }

    /// <summary>What each state of the model stands for.</summary>
    public ImmutableArray<ModelState> States { get; }

    /// <summary>Null if the model is not one that a polytope proof covers.</summary>
    public static ClearingProver? For(PostFaultSystem system)
    {
        var writer = ModelWriter.For(system, hasInputs: false);
        var model = ModelReader.Parse(writer.Write(FaultRun.WithoutFault(system), fault: null).ToJson(), ModelName);
        return SinusoidNetwork.Of(model) is { } network ? new(writer, network) : null;
    }

    /// <summary>The model's deviations at each sample of a fault, up to a time.</summary>
    public double[][] PathOf(FaultRun fault, double seconds) =>
    [
        .. Enumerable.Range(0, (int)(seconds * FaultRun.SamplesPerSecond) + 1).Select(fault.Sample).Select(
            sample => States.Zip(Network.Model.Equilibrium, (state, rest) => state.ValueIn(sample) - rest).ToArray()),
    ];

    /// <summary>
    /// The longest time, up to the given one, that one of the sets holds and that passes the exact check.
    /// </summary>
    public ClearingProof? Prove(
        int busNumber, FaultRun fault, double seconds, IEnumerable<ProvedSet> sets, CancellationToken cancellation)
    {
        var path = PathOf(fault, seconds);
        return sets.Select(each => (each.Design, Samples: path.TakeWhile(each.Set.Contains).Count() - 1))
            .Where(each => each.Samples > 0).OrderByDescending(each => each.Samples)
            .Select(each => Checked(busNumber, fault, each.Samples, each.Design, cancellation))
            .FirstOrDefault(proof => proof is not null);
    }

    private ClearingProof? Checked(
        int busNumber, FaultRun fault, int samples, JointDesign found, CancellationToken cancellation)
    {
        var seconds = (double)samples / FaultRun.SamplesPerSecond;
        var text = _writer.Write(fault.Sample(samples), (busNumber, seconds)).ToJson();
        var model = ModelReader.Parse(text, ModelName);
        var design = NetworkDesign.Empty(Network.Model) with
        {
            Subsystems = found.Entries,
            Joint = found.Function,
            Decay = new DecayProof(found.Rate, Weights: []),
            Floor = found.Floor,
        };
        var oneThread = new ParallelOptions { MaxDegreeOfParallelism = 1, CancellationToken = cancellation };
        var verdict = DesignChecker.Check(model, design, oneThread);
        return verdict.Holds ? new(seconds, text, model, design with { IsCertified = true }) : null;
    }
}
