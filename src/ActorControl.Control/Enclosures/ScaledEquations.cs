using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Enclosures;

/// <summary>
/// Enclosed equations in the coordinates of an SOS program: the own states, then other states, then the channels.
/// </summary>
internal sealed class ScaledEquations
{
    private readonly ImmutableArray<int> _own;
    private readonly EnclosedEquations _equations;

    /// <param name="equations">The equations.</param>
    /// <param name="own">The states whose rates they give.</param>
    /// <param name="extents">The scale of every state in them, the own ones first.</param>
    /// <param name="reaches">The reach of each form, which is the scale of its channels.</param>
    public ScaledEquations(
        EnclosedEquations equations,
        ImmutableArray<int> own,
        OrderedDictionary<int, double> extents,
        IReadOnlyList<double> reaches)
    {
        (_equations, _own) = (equations, own);
        var channels = equations.Channels;
        double[] scales = [.. channels.Select(channel => channel.Form is { } form ? reaches[form] : 1)];
        var variables = channels.Select(channel => channel.Variable);
        Coordinates = new Coordinates([.. extents.Keys, .. variables], [.. extents.Values, .. scales]);
        StateVariables = Coordinates.Variables[..extents.Count];
        ConstraintUnits = [.. scales.Select(scale => scale * scale)];
        Constraints = [.. channels.Zip(ConstraintUnits, (channel, unit) =>
            Coordinates.ToScaled(channel.Constraint.ToDouble(), 1 / unit))];
    }

    public Coordinates Coordinates { get; }

    public ImmutableArray<int> OwnVariables => StateVariables[.._own.Length];

    /// <summary>Every variable that is not a channel.</summary>
    public ImmutableArray<int> StateVariables { get; }

    /// <summary>For each channel, the polynomial that is known not to be negative.</summary>
    public ImmutableArray<Polynomial<double>> Constraints { get; }

    /// <summary>The size, in the model's units, of 1 in each constraint.</summary>
    public ImmutableArray<double> ConstraintUnits { get; }

    /// <summary>Rates or gains of the own states, as those of their scaled variables.</summary>
    public ImmutableArray<Polynomial<double>> ToScaled(IReadOnlyList<Polynomial<Rational>> rates) =>
        [.. rates.Zip(_own, (rate, state) => Coordinates.RateToScaled(rate.ToDouble(), state))];

    /// <summary>
    /// The Gram blocks of the channels. A channel enters dV/dt linearly, times a polynomial in the own states, so one
    /// small block for each proves as much as if it had joined the states' blocks.
    /// </summary>
    /// <param name="firstConstraint">Where <see cref="Constraints"/> start in the domain.</param>
    /// <param name="functionDegree">The degree of V.</param>
    /// <param name="lawDegree">The degree of the laws; 0 if there are none.</param>
    public ImmutableArray<GramBlock> ChannelBlocks(int firstConstraint, int functionDegree, int lawDegree)
    {
        var blocks = ImmutableArray.CreateBuilder<GramBlock>();
        var channels = _equations.Channels.Index();
        foreach (var (k, channel) in channels.Where(each => each.Item.Form is not null || lawDegree > 0))
        {
            // A slope's channel vanishes at the equilibrium as a state does, and a gain's does not.
            var half = channel.Form is null ? (functionDegree + lawDegree) / 2 : functionDegree / 2;
            var factors = channel.Form is null
                ? Monomial.All(OwnVariables, 1, half)
                : Monomial.All(OwnVariables, 0, half - 1);
            var variable = Monomial.Of(StateVariables.Length + k);
            var products = factors.Select(factor => factor * variable);
            blocks.Add(new GramBlock(GramBlock.Alone, [.. Monomial.All(OwnVariables, 1, half), .. products]));
            blocks.Add(new GramBlock(firstConstraint + k, factors));
        }

        return blocks.ToImmutable();
    }
}
