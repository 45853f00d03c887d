using System.Globalization;
using Akka.Actor;
using Akka.Cluster.Sharding;

namespace ActorControl.Actors;

/// <summary>
/// Decides where each group lives: with the rest of its part while that part's worker lasts, then with the worker that
/// has fewest groups. The main process gets none, and a group never leaves a living worker, where it may be solving.
/// </summary>
internal sealed class Placement(LocalNode node) : IShardAllocationStrategy
{
    private readonly NodeAddress?[] _homes = new NodeAddress?[node.Partition.Groups.Length];
    private readonly HashSet<NodeAddress> _living = [];
    private readonly Lock _lock = new();
    private ImmutableArray<NodeAddress> _workerOfPart = [];

    public void Plan(ImmutableArray<NodeAddress> workers)
    {
        lock (_lock)
        {
            _workerOfPart = workers;
        }
    }

    public void Admit(NodeAddress worker)
    {
        lock (_lock)
        {
            _living.Add(worker);
        }
    }

    public void Exclude(NodeAddress worker)
    {
        lock (_lock)
        {
            _living.Remove(worker);
        }
    }

    public ImmutableArray<string> BySubsystem()
    {
        lock (_lock)
        {
            var names = Array.ConvertAll(_homes, home => home?.ToString() ?? "");
            return [.. node.Partition.GroupOf.Select(group => names[group])];
        }
    }

    public Task<IActorRef> AllocateShard(
        IActorRef requester,
        string shardId,
        IImmutableDictionary<IActorRef, IImmutableList<string>> currentShardAllocations)
    {
        var group = int.Parse(shardId, CultureInfo.InvariantCulture);
        lock (_lock)
        {
            var planned = _workerOfPart.ElementAtOrDefault(node.Partition.PartOf[group]);
            var region = currentShardAllocations
                .Where(entry => _living.Contains(entry.Key.Path.Address))
                .OrderBy(entry => entry.Key.Path.Address == planned ? -1 : entry.Value.Count)
                .Select(entry => entry.Key)
                .FirstOrDefault();
            if (region is null)
            {
                return Task.FromException<IActorRef>(new InvalidOperationException("No worker is left."));
            }

            if (_homes[group] is { } earlier && earlier != region.Path.Address)
            {
                node.Counters.CountRestarts(1 + node.Partition.Groups[group].Length);
            }

            node.Log.Placed(group, region.Path.Address);
            _homes[group] = region.Path.Address;
            return Task.FromResult(region);
        }
    }

    public Task<IImmutableSet<string>> Rebalance(
        IImmutableDictionary<IActorRef, IImmutableList<string>> currentShardAllocations,
        IImmutableSet<string> rebalanceInProgress) =>
        Task.FromResult<IImmutableSet<string>>(ImmutableHashSet<string>.Empty);
}
