namespace ActorControl.Reporting.Tests;

/// <summary>
/// A test that needs Chromium and its driver on the path. It is skipped without them, unless CI requires it.
/// </summary>
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute()
    {
        if ((Browser is null || Driver is null)
            && Environment.GetEnvironmentVariable("ACTORCONTROL_REQUIRE_BROWSER") != "1")
        {
            Skip = "Needs chromium and chromedriver on the PATH.";
        }
    }

    public static string? Browser { get; } = Find("chromium") ?? Find("chromium-browser") ?? Find("google-chrome");

    public static string? Driver { get; } = Find("chromedriver");

    private static string? Find(string program) => Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, program))
        .FirstOrDefault(File.Exists);
}
