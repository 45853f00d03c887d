namespace ActorControl.Models;

/// <summary>The policies' names in model files and results.</summary>
internal static class PolicyNames
{
    public static string Name(this Policy policy) => policy.ToString().ToLowerInvariant();

    public static Policy? Parse(string name) =>
        Enum.GetValues<Policy>().Where(policy => policy.Name() == name).Cast<Policy?>().FirstOrDefault();
}
