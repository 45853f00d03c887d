namespace ActorControl.Models.Generation;

/// <summary>
/// The SplitMix64 generator of Steele, Lea and Flood. Unlike <see cref="Random"/>, its sequence is fixed for ever.
/// </summary>
internal sealed class SplitMix(long seed)
{
    private ulong _state = (ulong)seed;

    public ulong Next()
    {
        var bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>A whole number in the range, both ends included.</summary>
    public int Next(int least, int most) => least + (int)(Next() % (ulong)(most - least + 1));
}
