using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Certificates;

/// <summary>What every argument requires of one subsystem's laws and ranges.</summary>
internal static class EntryChecks
{
    /// <summary>
    /// What fails of: each law is for an input of its own, is local, and has a bound within the input's limit.
    /// </summary>
    public static IEnumerable<string> FalseClaimsOfLaws(Subsystem subsystem, ImmutableArray<ControlLaw> laws)
    {
        if (laws.DistinctBy(law => law.State).Count() != laws.Length)
        {
            yield return "it has two laws for one input";
        }

        if (subsystem.Inputs.FirstOrDefault(input => !input.Limits.Admits(input.Offset)) is { } outside)
        {
            yield return $"the offset of {outside.Name} is outside its control-limit";
        }

        foreach (var (variable, law, bound) in laws)
        {
            if (subsystem.Inputs.FirstOrDefault(input => input.Variable == variable) is not { } input)
            {
                yield return "it has a law for a state that is not controlled, or for another subsystem's input";
            }
            else if (!Audit.IsLocalTo(law, subsystem))
            {
                yield return $"the law for {input.Name} must use only the subsystem's own states, "
                    + "and be 0 at the equilibrium";
            }
            else if (Rational.FromDouble(bound) > input.Limit)
            {
                yield return $"the bound on the input to {input.Name} is above what its control-limit allows";
            }
        }
    }

    /// <summary>Whether each state that has limits has a range, which holds its reach and is within those.</summary>
    public static bool HasTrueRanges(
        Subsystem subsystem, ImmutableArray<StateRange> ranges, Func<int, double> reachOf) =>
        ranges.Select(range => range.State).SequenceEqual(subsystem.StateLimits.IsEmpty ? [] : subsystem.States)
        && ranges.Zip(subsystem.StateLimits).All(pair =>
        {
            var (range, (limits, equilibrium)) = pair;
            var (low, high) = (Rational.FromDouble(range.Low), Rational.FromDouble(range.High));
            var holdsReach = new Limits(low, high).RoomAround(equilibrium) >= Rational.FromDouble(reachOf(range.State));
            return holdsReach && !(low < limits.Low || high > limits.High);
        });
}
