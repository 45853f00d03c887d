using System.Runtime.ExceptionServices;

namespace ActorControl.Certificates;

/// <summary>Work on many threads whose outcome, a failure included, is that of a plain loop.</summary>
internal static class InParallel
{
    /// <summary>The value for each index. If some throw, the exception of the lowest is thrown.</summary>
    public static T[] Map<T>(int count, ParallelOptions parallel, Func<int, T> valueOf)
    {
        var values = new T[count];
        var failures = new ExceptionDispatchInfo?[count];
        Parallel.For(0, count, parallel, (k, loop) =>
        {
            try
            {
                values[k] = valueOf(k);
            }
            catch (Exception failure)
            {
                failures[k] = ExceptionDispatchInfo.Capture(failure);
                loop.Break();
            }
        });
        Array.Find(failures, failure => failure is not null)?.Throw();
        return values;
    }
}
