using System.Collections.Concurrent;

namespace ActorControl.Actors.Tests;

public sealed class SolverPoolTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Jobs_and_their_parallel_loops_run_on_exactly_the_solver_threads(int threads)
    {
        using var pool = new SolverPool(threads);
        using var allAtOnce = new Barrier(threads);
        var seen = new ConcurrentDictionary<Thread, bool>();
        var jobs = Enumerable.Range(0, 2 * threads).Select(_ => new TaskCompletionSource()).ToArray();

        foreach (var job in jobs)
        {
            pool.Run(
                parallel =>
                {
                    allAtOnce.SignalAndWait();
                    Parallel.For(0, 1000, parallel, _ => seen[Thread.CurrentThread] = true);
                    seen[Thread.CurrentThread] = true;
                    job.SetResult();
                },
                CancellationToken.None);
        }

        await Task.WhenAll(jobs.Select(job => job.Task));
        Assert.Equal(threads, seen.Count);
        Assert.All(seen.Keys, thread => Assert.Equal(SolverPool.ThreadName, thread.Name));
    }

    [Fact]
    public async Task The_threads_end_with_the_pool()
    {
        var started = new TaskCompletionSource<Thread>(TaskCreationOptions.RunContinuationsAsynchronously);
        using (var pool = new SolverPool(1))
        {
            pool.Run(_ => started.SetResult(Thread.CurrentThread), CancellationToken.None);
            await started.Task;
        }

        Assert.True((await started.Task).Join(TimeSpan.FromMinutes(1)));
    }
}
