using ActorControl.Algebra;

namespace ActorControl.Models;

/// <summary>A parameter that is constant, but known only within a spread.</summary>
/// <param name="Name">The parameter's.</param>
/// <param name="Spread">The most that its error can be.</param>
/// <param name="IsAbsolute">Whether the error is added. Otherwise the parameter is multiplied by 1 plus it.</param>
internal sealed record Tolerance(string Name, Rational Spread, bool IsAbsolute);

/// <summary>The ways in which the deployed controller and the real plant may differ from the ideal ones.</summary>
internal sealed record Margins
{
    /// <summary>The margins are numbered: these two, and then each tolerance.</summary>
    public const int OfAge = 0, OfGain = 1, OfFirstTolerance = 2;

    /// <summary>
    /// The sample period plus the delay: how old the state behind an input can be. 0 for no sampling.
    /// </summary>
    public Rational Age { get; init; }

    /// <summary>The share by which each feedback term may be weaker or stronger than commanded.</summary>
    public Rational Gain { get; init; }

    public ImmutableArray<Tolerance> Tolerances { get; init; } = [];

    /// <summary>The highest floor that may be claimed where tolerances move the equilibrium.</summary>
    public Rational MaxFloor { get; init; } = Rational.FromDecimal(5, -1);

    public bool IsSampled => Age.Sign > 0;

    public bool IsNone => !Asked.Any();

    /// <summary>The numbers of those that are not 0.</summary>
    public IEnumerable<int> Asked => Tolerances.Select(each => each.Spread).Prepend(Gain).Prepend(Age).Index()
        .Where(each => each.Item.Sign > 0).Select(each => each.Index);

    /// <summary>A share of each margin, or of only one with the others at 0.</summary>
    public Margins Times(double share, int? only = null)
    {
        Rational Of(int margin, Rational whole) => (only ?? margin) == margin ? Rational.FromDouble(share) * whole : 0;

        return this with
        {
            Age = Of(OfAge, Age),
            Gain = Of(OfGain, Gain),
            Tolerances =
                [.. Tolerances.Select((each, k) => each with { Spread = Of(OfFirstTolerance + k, each.Spread) })],
        };
    }

    /// <summary>The model key that asks for a margin.</summary>
    public string KeyOf(int margin) => margin switch
    {
        OfAge => "design.sampled",
        OfGain => "design.gain-tolerance",
        _ => $"tolerances.{Tolerances[margin - OfFirstTolerance].Name}",
    };
}
