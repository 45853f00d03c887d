namespace ActorControl.Certificates.Files;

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

    /// <summary>The subfolder in which a save does its work.</summary>
    public const string Saving = ".actor-control.saving";

    /// <summary>Holds the earlier files during a save. While it exists, the folder holds no whole result.</summary>
    public const string Displaced = $"{Saving}/old";

    public static ImmutableArray<string> All { get; } =
        [Result, Lyapunov, Certificates, ClosedLoop, OpenLoop, Inputs, Comparison, LargestDisturbances, Report];
}
