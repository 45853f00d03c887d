namespace ActorControl.Control.Joint;

/// <summary>Tells the tolerances that move the equilibrium from those that only change the motion about it.</summary>
internal static class ParameterPushes
{
    /// <summary>A push below this share of its equation's rates is rounding, and is proved as a residual.</summary>
    private const double Negligible = 1e-13;

    /// <summary>The slopes at the equilibrium are taken within this share of the typical sizes.</summary>
    private const double Near = 1e-7;

    /// <summary>The errors that push, by variable. If their sectors cannot be had, all count.</summary>
    public static ImmutableArray<int> Of(JointNetwork network)
    {
        var model = network.Model;
        ImmutableArray<int> all = [.. model.Margins.Tolerances.Select((_, k) => model.FirstError + k)];
        var sizes = network.Within(model.Margins, network.Forms.Select((_, form) => network.SizeOf(form)));
        if (SectorModel.At(
            network, network.Within(model.Margins, sizes.Select(size => Near * size))) is not { } sectors)
        {
            return all;
        }

        var linear =
            from rate in network.Rates.Index()
            from term in rate.Item.Terms
            select (State: rate.Index, Form: network.Whole.FormOf(term.Monomial.Factors[0]), Slope: term.Coefficient);
        var enclosed =
            from channel in network.Channels
            where channel.Form is not null
            let sector = sectors.SectorOf(channel)
            from weight in channel.Weights
            select (weight.State, Form: channel.Form!.Value, Slope: weight.Weight * Math.Max(-sector.Low, sector.High));
        var parts = linear.Concat(enclosed)
            .Select(part => (part.State, part.Form, Size: Math.Abs(part.Slope) * sizes[part.Form])).ToArray();
        var rates = parts.AggregateBy(part => part.State, 0.0, (sum, part) => sum + part.Size).ToDictionary();
        var pushing = parts.Where(part => part.Size > Negligible * rates[part.State]).Select(part => part.Form)
            .ToHashSet();
        return [.. all.Where(error => pushing.Contains(network.Whole.FormOf(error)))];
    }
}
