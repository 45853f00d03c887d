namespace ActorControl.Models;

/// <summary>The limits that a network passes by sheer size, and that a user may therefore lift.</summary>
/// <param name="FileBytes">The length of the file.</param>
/// <param name="Values">Objects, lists, numbers and strings in the file.</param>
/// <param name="Terms">Terms in all equations together.</param>
/// <param name="Links">Pairs of a subsystem and a neighbour.</param>
internal sealed record SizeLimits(int FileBytes, long Values, long Terms, long Links)
{
    public const string Option = "--no-size-limits";

    public const string HowToLift = $"To lift this limit, give {Option}, or in C# call LoadLarge or BuildLarge.";

    /// <summary>Enough for 200,000 oscillators, and too little for a faulty file to exhaust the memory.</summary>
    public static SizeLimits Default { get; } = new(64 << 20, Values: 2_500_000, Terms: 3_000_000, Links: 5_000_000);

    /// <summary>Only the file is still limited, because its text must fit in one string.</summary>
    public static SizeLimits Lifted { get; } = new(1000 << 20, long.MaxValue, long.MaxValue, long.MaxValue);

    /// <summary>What to add to a refusal.</summary>
    public string Advice => this == Lifted ? "" : $" {HowToLift}";
}
