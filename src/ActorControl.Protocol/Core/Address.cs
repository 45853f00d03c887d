using System.Globalization;

namespace ActorControl.Protocol;

/// <summary>A party to the protocol: the leader, the plant, the coordinator, one group or one subsystem.</summary>
public readonly record struct Address
{
    private const int FirstGroup = -4;

    internal Address(int code) => Code = code;

    /// <summary>
    /// The plant, which steps the equations under the laws that it is sent, and broadcasts the state.
    /// </summary>
    public static Address Plant { get; } = new(-1);

    /// <summary>The coordinator, which proves the comparison matrix Hurwitz and leads negotiations.</summary>
    public static Address Coordinator { get; } = new(-2);

    /// <summary>
    /// The leader, which starts each phase of the run, learns when it is over, and gathers the result.
    /// </summary>
    public static Address Leader { get; } = new(-3);

    /// <summary>The subsystem's number, or null for any other party.</summary>
    public int? Subsystem => Code >= 0 ? Code : null;

    /// <summary>
    /// The number of the group, which passes broadcasts on to its subsystems; null for any other party.
    /// </summary>
    public int? Group => Code <= FirstGroup ? FirstGroup - Code : null;

    /// <summary>The subsystem's number, or a negative one for any other party. Stored traces hold it.</summary>
    internal int Code { get; }

    /// <summary>The subsystem with the given number.</summary>
    public static Address Of(int subsystem)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(subsystem);
        return new Address(subsystem);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        this == Plant ? "plant"
        : this == Coordinator ? "coordinator"
        : this == Leader ? "leader"
        : Group is { } group ? string.Create(CultureInfo.InvariantCulture, $"group-{group}")
        : Code.ToString(CultureInfo.InvariantCulture);

    internal static Address OfGroup(int group) => new(FirstGroup - group);

    /// <summary>A position from 0 among all parties of a run with so many groups. The subsystems come last.</summary>
    internal int Slot(int groups) => Code - OfGroup(groups - 1).Code;

    internal string NameIn(ImmutableArray<string> subsystemNames) =>
        Subsystem is { } index ? subsystemNames[index] : ToString();
}
