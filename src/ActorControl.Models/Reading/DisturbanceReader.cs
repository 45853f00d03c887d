using ActorControl.Algebra;
using ActorControl.Models.Expressions;
using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>Reads the disturbances, sorts them by time, and adds up those that act together.</summary>
internal static class DisturbanceReader
{
    private static readonly string[] Keys = ["time", "add"];

    public static ImmutableArray<Disturbance> Read(
        Field? list, ExpressionReader reader, double duration, List<string> warnings)
    {
        var byTime = new SortedDictionary<double, Dictionary<int, Rational>>();
        foreach (var item in Section.ItemsOf(list))
        {
            var disturbance = new Section(item.AsObject("a disturbance"), Keys);
            if (disturbance["time"] is not { } time || disturbance["add"] is not { } add)
            {
                throw item.Place.Error("a disturbance needs 'time' and 'add', as in { time = 15, add { x = 0.4 } }.");
            }

            var when = ReadTime(time, reader);
            var jumps = byTime[when] = byTime.GetValueOrDefault(when) ?? [];
            foreach (var (state, jump, field) in reader.Constants(add, reader.Scope.State))
            {
                jumps[state] = jumps.GetValueOrDefault(state) + jump.Middle;
                if (!jumps[state].FitsDouble() || jumps[state].BitLength > ModelLimits.NumberBits)
                {
                    throw field.Value.Place.Error(
                        $"the jumps of {field.Key} at this time add up to a number past the limit on size.");
                }
            }
        }

        if (byTime.Keys.FirstOrDefault(time => time > duration) is > 0 and var late)
        {
            warnings.Add(
                $"The simulation ends at t = {Printable.Number(duration)}, "
                + $"so the disturbances from t = {Printable.Number(late)} "
                + "on never act. Raise simulation.duration to include them.");
        }

        return [.. byTime.Select(at => new Disturbance(
            at.Key, at.Value.ToImmutableSortedDictionary(jump => jump.Key, jump => jump.Value.ToDouble())))];
    }

    private static double ReadTime(Field time, ExpressionReader reader) => reader.Number(time) is { Sign: > 0 } value
        ? value.ToDouble()
        : throw time.Value.Place.Error(
            $"a disturbance's time must be positive, but is {time.Value.Description}. "
            + "Put the state at time 0 under 'initial'.");
}
