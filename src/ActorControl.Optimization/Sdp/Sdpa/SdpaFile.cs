namespace ActorControl.Optimization.Sdp;

/// <summary>
/// SDPA's sparse format. Its dual, maximise ⟨F_0, Y⟩ subject to ⟨F_k, Y⟩ = c_k, is our primal with C = −F_0. So the
/// objective changes sign, and "primal" and "dual" change places.
/// </summary>
internal static class SdpaFile
{
    /// <exception cref="SdpaFormatException">The file is malformed or past a limit.</exception>
    public static SdpProblem Read(string path)
    {
        using var text = new StreamReader(path, detectEncodingFromByteOrderMarks: true);
        return Read(text, path);
    }

    /// <exception cref="SdpaFormatException">The text is malformed or past a limit.</exception>
    public static SdpProblem Read(TextReader text, string fileName) =>
        new SdpaReader(new SdpaScanner(text, fileName)).Read();

    /// <summary>
    /// Writes a problem with the same optimum. A free scalar becomes the difference of two non-negative ones.
    /// </summary>
    public static void Write(SdpProblem problem, TextWriter text) => new SdpaWriter(problem).WriteTo(text);

    /// <summary>
    /// The status and objective as SDPA states them. There is no objective unless the solve reached the optimum.
    /// </summary>
    public static (string Status, double? Objective) Describe(SdpSolution solution) => solution.Status switch
    {
        SdpStatus.Optimal => ("optimal", 0 - solution.PrimalObjective),
        SdpStatus.NearOptimal => ("near-optimal", 0 - solution.PrimalObjective),
        SdpStatus.PrimalInfeasible => ("dual-infeasible", null),
        SdpStatus.DualInfeasible => ("primal-infeasible", null),
        SdpStatus.IterationLimit => ("iteration-limit", null),
        _ => ("numerical-failure", null),
    };
}

/// <summary>An SDPA file cannot be read. The message starts <c>file:line:column:</c>.</summary>
internal sealed class SdpaFormatException(string message) : Exception(message);
