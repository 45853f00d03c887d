using ActorControl.Actors;
using ActorControl.Control.Methods;
using ActorControl.Models;
using ActorControl.Protocol;
using ActorControl.Reporting;

namespace ActorControl;

/// <summary>Runs one comparison. The runs take turns, so each has all the threads.</summary>
internal sealed class PolicyComparer(Designer designer, ImmutableArray<Policy> policies, CancellationToken cancellation)
{
    private readonly RegionCache _regions = new(designer.Parallel(cancellation));

    public static async Task<Comparison> CompareAsync(
        Designer designer, NetworkModel model, CompareOptions options, CancellationToken cancellation)
    {
        Validate(model, options);
        var system = new SharedSystem(designer.Host);
        await using (system.ConfigureAwait(false))
        {
            var hosted = designer with { Host = await system.HostAsync().ConfigureAwait(false) };
            var comparer = new PolicyComparer(hosted, [.. options.Policies.Distinct()], cancellation);
            return await comparer.RunAsync(model, options).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Builds every model once, so that a bad value at the end of a sweep does not waste the runs before it.
    /// </summary>
    private static void Validate(NetworkModel model, CompareOptions options)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (options.Policies.IsDefaultOrEmpty || options.Sweep is { Values.IsDefaultOrEmpty: true })
        {
            throw new InputException("A comparison needs at least one policy, and a sweep at least one value.");
        }

        foreach (var value in options.Sweep?.Values ?? [])
        {
            if (!double.IsFinite(value))
            {
                throw new InputException("A sweep's values must be finite.");
            }

            _ = options.Sweep!.ModelAt(value);
        }

        if (options.FindLargestDisturbance)
        {
            _ = Sweep.ScaleDisturbance(model, 1);
        }
    }

    private async Task<Comparison> RunAsync(NetworkModel model, CompareOptions options)
    {
        var sweep = options.Sweep;
        var points = new List<SweepPoint>();
        foreach (var value in sweep?.Values.Cast<double?>() ?? [null])
        {
            var variant = value is null ? model : sweep!.ModelAt(value.Value);
            var where = value is null ? "" : $", {sweep!.Quantity} = {Wording.Number(value.Value)}";
            async Task<PolicyOutcome> OutcomeAsync(Policy policy) => policy.CoversMarginsOf(variant)
                ? PolicyOutcome.Of(await TryAsync(variant, policy, RunGoal.Simulate, where).ConfigureAwait(false))
                : PolicyOutcome.WithoutMargins(policy);

            var outcomes = await ForEachPolicyAsync(OutcomeAsync).ConfigureAwait(false);
            points.Add(new SweepPoint(value, outcomes));
        }

        return new Comparison(model.Name)
        {
            SweptQuantity = sweep?.Quantity,
            Points = [.. points],
            LargestDisturbances = options.FindLargestDisturbance
                ? await ForEachPolicyAsync(policy => FindLimitAsync(model, policy)).ConfigureAwait(false)
                : [],
        };
    }

    private Task<DisturbanceLimit> FindLimitAsync(NetworkModel model, Policy policy) =>
        policy.CoversMarginsOf(model)
            ? DisturbanceSearch.FindAsync(policy, factor => IsCertifiedAsync(model, policy, factor))
            : Task.FromResult(new DisturbanceLimit(policy, Certified: null, NotCertified: 1));

    private async Task<bool> IsCertifiedAsync(NetworkModel model, Policy policy, double factor)
    {
        // Only later disturbances need a simulation to be certified.
        var goal = model.Disturbances.IsEmpty ? RunGoal.Design : RunGoal.Simulate;
        var where = $", {Sweep.Disturbance} = {Wording.Number(factor)}";
        var run = await TryAsync(Sweep.ScaleDisturbance(model, factor), policy, goal, where).ConfigureAwait(false);
        return run.Design.IsCertified;
    }

    private async Task<RunResult> TryAsync(NetworkModel model, Policy policy, RunGoal goal, string where)
    {
        var trial = policy.Name() + where;
        designer.Progress?.Report(new RunProgress(RunStage.Lyapunov) { Trial = trial });
        var regions = policy == Policy.Joint || !model.Margins.IsNone
            ? null
            : await Task.Run(() => _regions.Find(model), cancellation).ConfigureAwait(false);
        var request = new RunRequest(model.With(model.Design.Under(policy)), goal) { Regions = regions };
        return await designer.RunAsync(request, cancellation, trial).ConfigureAwait(false);
    }

    private async Task<ImmutableArray<T>> ForEachPolicyAsync<T>(Func<Policy, Task<T>> run)
    {
        var results = ImmutableArray.CreateBuilder<T>();
        foreach (var policy in policies)
        {
            results.Add(await run(policy).ConfigureAwait(false));
        }

        return results.ToImmutable();
    }
}
