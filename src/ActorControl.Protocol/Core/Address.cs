using System.Globalization;

namespace ActorControl.Protocol;

/// <summary>A party to the protocol: the plant, the coordinator or one subsystem.</summary>
public readonly record struct Address
{
    internal Address(int code) => Code = code;

    /// <summary>The plant, which holds the whole model and all that must survive a restart.</summary>
    public static Address Plant { get; } = new(-1);

    /// <summary>The coordinator, which proves the comparison matrix Hurwitz and leads negotiations.</summary>
    public static Address Coordinator { get; } = new(-2);

    /// <summary>The subsystem's number, or null for the plant and the coordinator.</summary>
    public int? Subsystem => Code >= 0 ? Code : null;

    /// <summary>The subsystem's number, −1 for the plant or −2 for the coordinator.</summary>
    internal int Code { get; }

    /// <summary>The subsystem with the given number.</summary>
    public static Address Of(int subsystem)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(subsystem);
        return new Address(subsystem);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        this == Plant ? "plant" : this == Coordinator ? "coordinator" : Code.ToString(CultureInfo.InvariantCulture);

    internal string NameIn(ImmutableArray<string> subsystemNames) => Subsystem is { } index ? subsystemNames[index] : ToString();
}
