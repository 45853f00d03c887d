namespace ActorControl.Optimization.Sdp;

/// <summary>
/// Solves semidefinite programs on the calling thread. Equal problems give equal answers, bit for bit.
/// </summary>
internal static class SdpSolver
{
    private const int CachedStructures = 64;
    private const long CachedNumbers = 4_000_000;

    /// <summary>
    /// Subsystems of one shape pose problems of one structure, so each thread keeps its latest, newest first.
    /// </summary>
    [ThreadStatic]
    private static List<InteriorPointMethod>? _recent;

    /// <exception cref="SdpTooLargeException">The problem is past one of the <see cref="SdpLimits"/>.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static SdpSolution Solve(SdpProblem problem, SdpOptions options, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        InteriorPointMethod method = MethodFor(problem);
        SdpSolution first = method.Solve(problem, options, cancellation);
        return options.IsWellScaled
            ? first
            : SecondOpinion.Review(problem, options, first, (other, aim) => method.Solve(other, aim, cancellation));
    }

    private static InteriorPointMethod MethodFor(SdpProblem problem)
    {
        List<InteriorPointMethod> recent = _recent ??= [];
        for (int i = 0; i < recent.Count; i++)
        {
            InteriorPointMethod known = recent[i];
            if (known.Structure.Matches(problem))
            {
                recent.RemoveAt(i);
                recent.Insert(0, known);
                return known;
            }
        }

        var method = new InteriorPointMethod(new SdpStructure(problem));
        if (method.Footprint <= CachedNumbers)
        {
            recent.Insert(0, method);
            while (recent.Count > CachedStructures || recent.Sum(known => known.Footprint) > CachedNumbers)
            {
                recent.RemoveAt(recent.Count - 1);
            }
        }

        return method;
    }
}
