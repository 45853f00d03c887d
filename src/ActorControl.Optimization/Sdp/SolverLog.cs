namespace ActorControl.Optimization.Sdp;

/// <summary>Where one iteration of the interior-point method stands, in the problem's scaled units.</summary>
/// <param name="Number">From 0 in each solve.</param>
/// <param name="Gap">The complementarity ⟨X, Z⟩.</param>
/// <param name="PrimalResidual">The size of the error in the equations.</param>
/// <param name="DualResidual">The same for the dual problem.</param>
/// <param name="Status">The status that ends the solve here, if one does.</param>
internal readonly record struct SdpIteration(
    int Number, double Gap, double PrimalResidual, double DualResidual, SdpStatus? Status);

/// <summary>
/// Lets a caller watch the solves on its own thread, without every function in between passing an observer on.
/// </summary>
internal static class SolverLog
{
    [ThreadStatic]
    private static Action<SdpIteration>? _observer;

    /// <summary>Does the work, and shows the observer each iteration of each solve in it.</summary>
    public static T Observing<T>(Action<SdpIteration>? observer, Func<T> work)
    {
        (var outer, _observer) = (_observer, observer);
        try
        {
            return work();
        }
        finally
        {
            _observer = outer;
        }
    }

    public static void Write(in SdpIteration iteration) => _observer?.Invoke(iteration);
}
