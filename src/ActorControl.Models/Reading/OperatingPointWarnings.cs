using ActorControl.Algebra;
using ActorControl.Models.Expressions;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>Warns of an operating point that will do, but is probably not what the model's author meant.</summary>
internal sealed class OperatingPointWarnings(Scope scope, List<string> warnings)
{
    private IReadOnlyList<string> Names => scope.VariableNames;

    /// <summary>
    /// A state has moved far if it changed by more than half of its guess, or at all from a guess of 0.
    /// </summary>
    public void WarnIfFar(ImmutableArray<Interval?> guess, ImmutableArray<double> point)
    {
        var far = guess.Index().Where(given => given.Item is not null)
            .Select(given => (State: given.Index, Guess: given.Item!.Value.Middle.ToDouble()))
            .Where(given => Math.Abs(point[given.State] - given.Guess) > Math.Abs(given.Guess) / 2).ToList();
        if (far is [var (first, guessed), ..])
        {
            var others = far.Count > 1 ? $", and {Printable.Count(far.Count - 1)} more moved as far" : "";
            warnings.Add(
                $"The equilibrium is far from the guess: {Printable.Quote(Names[first])} = "
                + $"{Printable.Number(point[first])} instead of {Printable.Number(guessed)}{others}. "
                + "If you meant another one, give a closer guess under 'equilibrium'.");
        }
    }

    public void WarnOfIdleInputs(ImmutableArray<Expression> equations)
    {
        var used = equations.SelectMany(equation => equation.Variables(), (_, use) => use.Number);
        if (Enumerable.Range(equations.Length, Names.Count - equations.Length).Except(used).ToList() is [var idle, ..])
        {
            warnings.Add($"The input {Printable.Quote(Names[idle])} appears in no equation, so it can do nothing.");
        }
    }
}
