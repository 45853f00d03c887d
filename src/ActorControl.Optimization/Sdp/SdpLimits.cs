namespace ActorControl.Optimization.Sdp;

/// <summary>The largest problem that the solver takes. Together the limits keep one solve under 1 GiB.</summary>
internal static class SdpLimits
{
    /// <summary>Constraints and free scalars together: the order of the Newton system.</summary>
    public const int Equations = 20_000;

    public const int BlockSize = 1_000;

    /// <summary>Scalars and entries of all blocks together.</summary>
    public const int Variables = 1_500_000;

    public const int Terms = 2_000_000;

    /// <summary>Numbers in the Newton system's factor. A dense system of 6,000 constraints fits.</summary>
    public const int FactorEntries = 40_000_000;

    public static void Require(long size, int limit, string what)
    {
        if (size > limit)
        {
            throw new SdpTooLargeException(size, limit, what);
        }
    }

    public static void RequireVariables(long count) => Require(count, Variables, "scalars and block entries");

    public static void RequireFactorEntries(long count) =>
        Require(count, FactorEntries, "numbers for its Newton system");

    /// <summary>Checks the limits that no single call on the problem can.</summary>
    public static void Check(SdpProblem problem)
    {
        long variables = problem.ScalarIsFree.Length;
        foreach (int size in problem.BlockSizes)
        {
            variables += size * size;
        }

        RequireVariables(variables);
        Require(problem.ConstraintCount + problem.ScalarIsFree.Count(true), Equations, "constraints and free scalars");
    }
}

/// <summary>A problem is past one of the <see cref="SdpLimits"/>.</summary>
internal sealed class SdpTooLargeException(long size, int limit, string what)
    : Exception
{
    /// <summary>The size and the limit.</summary>
    public string Excess { get; } = FormattableString.Invariant($"{size:N0} {what}, and the limit is {limit:N0}");

    public override string Message => $"The SDP is too large: it needs {Excess}.";
}
