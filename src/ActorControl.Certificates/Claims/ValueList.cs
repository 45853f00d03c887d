namespace ActorControl.Certificates;

/// <summary>A list that equals any other with equal items, so that a record which holds it compares by value.</summary>
internal sealed record ValueList<T>(ImmutableArray<T> Items)
{
    public bool Equals(ValueList<T>? other) => other is not null && Items.SequenceEqual(other.Items);

    public override int GetHashCode() => Items.Aggregate(0, HashCode.Combine);

    public override string ToString() => $"[{string.Join(", ", Items)}]";
}
