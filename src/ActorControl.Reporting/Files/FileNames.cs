namespace ActorControl.Reporting.Files;

/// <summary>The files of a result folder.</summary>
internal static class FileNames
{
    public const string Result = "result.json";
    public const string Lyapunov = "lyapunov.json";
    public const string Certificates = "certificates.json";
    public const string ClosedLoop = "closed-loop.csv";
    public const string OpenLoop = "open-loop.csv";
    public const string Inputs = "inputs.csv";
    public const string Comparison = "compare.csv";
    public const string LargestDisturbances = "largest-disturbance.csv";
    public const string Report = "report.html";
    public const string Schedule = "schedule.json";

    public static ImmutableArray<string> All { get; } =
        [Result, Lyapunov, Certificates, ClosedLoop, OpenLoop, Inputs, Comparison, LargestDisturbances, Report];
}
