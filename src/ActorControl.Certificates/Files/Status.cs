namespace ActorControl.Certificates.Files;

/// <summary>The two values of <c>status</c>.</summary>
internal static class Status
{
    public static string Name(bool isCertified) => isCertified ? "certified" : "not-certified";

    public static bool Read(JsonPlace status) =>
        status.Text() == Name(true) || (status.Text() == Name(false) ? false : throw status.Error(
            "expected certified or not-certified"));
}
