using System.Collections.Concurrent;
using ActorControl.Models;

namespace ActorControl.Actors;

/// <summary>
/// The threads on which all slow work runs, parallel loops included, so that it starves no actor and no heartbeat.
/// </summary>
internal sealed class SolverPool : TaskScheduler, IDisposable
{
    public const string ThreadName = "solver";

    private const int MaxThreads = 1024;
    private const int StackBytes = 16 << 20;

    [ThreadStatic]
    private static SolverPool? _current;

    private readonly ConcurrentQueue<Task> _queue = new();
    private readonly Semaphore _pending = new(0, int.MaxValue);
    private volatile bool _isClosed;

    public SolverPool(int threads)
    {
        MaximumConcurrencyLevel = threads;
        for (var i = 0; i < threads; i++)
        {
            new Thread(Work, StackBytes) { IsBackground = true, Name = ThreadName }.Start();
        }
    }

    public override int MaximumConcurrencyLevel { get; }

    public static void Validate(int threads)
    {
        if (threads is < 1 or > MaxThreads)
        {
            throw new InputException($"--threads must be between 1 and {MaxThreads}.");
        }
    }

    /// <summary>Queues work, which receives the options that keep its own parallel loops on these threads.</summary>
    public void Run(Action<ParallelOptions> work, CancellationToken cancellation)
    {
        // The task does not get the token, because a registration for each of a million waiting jobs would cost memory.
        void WorkUnlessCancelled()
        {
            if (!cancellation.IsCancellationRequested)
            {
                work(new ParallelOptions { TaskScheduler = this, CancellationToken = cancellation });
            }
        }

        _ = Task.Factory.StartNew(WorkUnlessCancelled, CancellationToken.None, TaskCreationOptions.HideScheduler, this);
    }

    /// <summary>Abandons the queue. Each thread ends when its current work does.</summary>
    public void Dispose()
    {
        _isClosed = true;
        _pending.Release(MaximumConcurrencyLevel);
    }

    protected override void QueueTask(Task task)
    {
        _queue.Enqueue(task);
        _pending.Release();
    }

    // A parallel loop waits for its parts. Running them in place keeps a single thread from waiting for itself.
    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) =>
        _current == this && TryExecuteTask(task);

    protected override IEnumerable<Task> GetScheduledTasks() => _queue;

    private void Work()
    {
        _current = this;
        while (_pending.WaitOne() && !_isClosed && _queue.TryDequeue(out var task))
        {
            TryExecuteTask(task);
        }
    }
}
