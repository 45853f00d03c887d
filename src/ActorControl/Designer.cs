using ActorControl.Actors;
using ActorControl.Certificates;
using ActorControl.Control.Methods;
using ActorControl.Models;
using ActorControl.Protocol;
using ActorControl.Reporting;

namespace ActorControl;

/// <summary>
/// Designs local feedback laws for a network, and proves that it returns to its equilibrium under them.
/// Finding no certificate is a result, not an exception. One designer can serve any number of runs at once.
/// </summary>
/// <example>
/// <code>
/// var model = ModelReader.Load("van-der-pol-9.conf");
/// var result = await new Designer().SimulateAsync(model);
/// Console.WriteLine(result.Explain());
/// new ResultFolder("out/nine").Save(result);
/// </code>
/// </example>
public sealed record Designer
{
    /// <summary>
    /// Where and how the actors run: threads, the caller's actor system, a cluster, a coordination policy.
    /// </summary>
    public HostOptions Host { get; init; } = new();

    /// <summary>Receives the progress of each run, in order, on one of the run's threads.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>Finds a Lyapunov function and a region of attraction for each subsystem taken alone.</summary>
    /// <exception cref="RunFailedException">The run itself failed.</exception>
    public async Task<NetworkRegions> FindRegionsAsync(NetworkModel model, CancellationToken cancellation = default) =>
        (await RunAsync(new RunRequest(model, RunGoal.Lyapunov), cancellation).ConfigureAwait(false)).Regions;

    /// <summary>Designs the laws for the model's initial state, and checks every claim in exact arithmetic.</summary>
    /// <param name="model">The network.</param>
    /// <param name="regions">
    /// Functions found earlier for the same isolated subsystems, or null to search for them.
    /// </param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="InputException">
    /// The regions belong to other equations, or <see cref="Host"/> is wrong.
    /// </exception>
    /// <exception cref="RunFailedException">The run itself failed.</exception>
    public Task<RunResult> DesignAsync(
        NetworkModel model, NetworkRegions? regions = null, CancellationToken cancellation = default) =>
        CheckAndRunAsync(new RunRequest(model, RunGoal.Design) { Regions = regions }, cancellation);

    /// <summary>
    /// Designs, then simulates with and without control, and designs again after each disturbance that needs it.
    /// </summary>
    /// <inheritdoc cref="DesignAsync"/>
    public Task<RunResult> SimulateAsync(
        NetworkModel model, NetworkRegions? regions = null, CancellationToken cancellation = default) =>
        CheckAndRunAsync(new RunRequest(model, RunGoal.Simulate) { Regions = regions }, cancellation);

    /// <summary>Runs the policies side by side, whichever the model names.</summary>
    /// <exception cref="InputException">
    /// The options are wrong, or a value of the sweep makes the model invalid.
    /// </exception>
    /// <exception cref="RunFailedException">One of the runs itself failed.</exception>
    public Task<Comparison> CompareAsync(
        NetworkModel model, CompareOptions? options = null, CancellationToken cancellation = default) =>
        PolicyComparer.CompareAsync(this, model, options ?? new CompareOptions(), cancellation);

    /// <summary>Runs a request whose regions, if it has any, are known to fit its model.</summary>
    internal async Task<RunResult> RunAsync(RunRequest request, CancellationToken cancellation, string? trial = null)
    {
        ArgumentNullException.ThrowIfNull(request.Model, "model");
        if (request.Goal != RunGoal.Lyapunov)
        {
            request.Model.Design.Policy.RequireCoversMarginsOf(request.Model);
        }

        var relay = Progress is null ? null : new ProgressRelay(Progress, trial);
        var result = await ActorHost.RunAsync(request, Host, relay, cancellation).ConfigureAwait(false);
        return result.Worded();
    }

    internal ParallelOptions Parallel(CancellationToken cancellation)
    {
        Host.Validate();
        return new ParallelOptions { MaxDegreeOfParallelism = Host.Threads, CancellationToken = cancellation };
    }

    private async Task<RunResult> CheckAndRunAsync(RunRequest request, CancellationToken cancellation)
    {
        if (request is { Model: { } model, Regions: { } regions }
            && !await Task.Run(() => Fit(model, regions, Parallel(cancellation)), cancellation).ConfigureAwait(false))
        {
            throw new InputException(
                "These regions were found for other equations or another equilibrium. Find them again for this model.");
        }

        return await RunAsync(request, cancellation).ConfigureAwait(false);
    }

    private static bool Fit(NetworkModel model, NetworkRegions regions, ParallelOptions parallel) =>
        regions.Equilibrium.SequenceEqual(model.Equilibrium)
        && regions.Offsets.SequenceEqual(model.Offsets)
        && RegionChecker.Check(model, regions, parallel).Holds
        && model.Subsystems.All(subsystem => UsesOwnStates(regions.Subsystems[subsystem.Index], subsystem));

    private static bool UsesOwnStates(Region region, Subsystem subsystem) =>
        region.Lyapunov.Variables().SequenceEqual(subsystem.States);
}
