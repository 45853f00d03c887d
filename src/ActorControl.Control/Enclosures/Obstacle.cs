using ActorControl.Models;

namespace ActorControl.Control.Enclosures;

/// <summary>Why some level sets are too wide for any proof.</summary>
/// <param name="Forms">The forms that go too far.</param>
/// <param name="Excess">The factor by which they do; infinite if no smaller set would do.</param>
internal abstract record Obstacle(ImmutableArray<int> Forms, double Excess)
{
    /// <summary>The sets take the state at the given position past its limit.</summary>
    internal sealed record StateLimit(int Position, int Form, double Excess) : Obstacle([Form], Excess);

    /// <summary>The sets reach where a term is undefined, or has no bounded slope.</summary>
    internal sealed record Domain(NonlinearTerm Term, ImmutableArray<int> Forms, double Excess)
        : Obstacle(Forms, Excess);
}
