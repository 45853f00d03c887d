using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Coordination;
using ActorControl.Models;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Design;

/// <summary>The solver's answer to a <see cref="LocalProgram"/>, read back in the model's units.</summary>
internal sealed class LocalSolution(LocalProgram program, SosSolution solution)
{
    // Rounding errors are near 1e-16. A proof with less tolerance than this is checked exactly before it is offered,
    // so that the designer can still try another way; every proof is checked exactly before its law runs.
    private const double SafeTolerance = 1e-14;

    private readonly Neighbourhood _neighbourhood = program.Neighbourhood;

    public SosStatus Status => solution.Status;

    public Attempt Attempt => program.Attempt;

    public double Shortfall => solution.Number(program.Shortfall);

    /// <summary>The inputs that the solution has a use for.</summary>
    public ImmutableArray<Input> NeededInputs => [.. program.Laws.Where(IsNeeded).Select(law => law.Input)];

    /// <summary>The inputs whose bound is above their limit.</summary>
    public IEnumerable<(Input Input, double Bound)> OverLimit => program.Laws
        .Select(law => (law.Input, Bound: BoundOf(law)))
        .Where(law => law.Bound > law.Input.Limit?.RoundDown());

    /// <summary>The rates of the own variables under the laws.</summary>
    private Polynomial<double>[] ClosedLoop =>
        field ??= program.Laws.Aggregate(_neighbourhood.Field.ToArray(), WithLaw);

    /// <summary>The design with its proof; null if the solution does not round into one.</summary>
    /// <param name="positive">The proof that the subsystem's function is positive definite.</param>
    /// <param name="keepIdleInputs">
    /// Whether to keep the laws that are all but zero, which otherwise are dropped.
    /// </param>
    public SubsystemDesign? ToDesign(DefinitenessProof positive, bool keepIdleInputs = false)
    {
        var laws = program.Laws.Where(law => keepIdleInputs || IsNeeded(law)).ToArray();
        var slack = program.Laws.Except(laws).Aggregate(
            solution.Value(program.Comparison.Expression),
            (sum, idle) => sum + (solution.Value(idle.Law) * program.Gain(idle.Input)));
        var bounds = laws.Select(ProveBound).OfType<(BoundProof Proof, double Tolerance)>().ToArray();
        if (bounds.Length < laws.Length || solution.Round(program.Comparison, slack) is not { } comparison)
        {
            return null;
        }

        var coordinates = _neighbourhood.Coordinates;
        var members = _neighbourhood.Members;
        var own = _neighbourhood.Problem.Own;
        var unit = _neighbourhood.Rate * own.Level;
        var order = Enumerable.Range(0, members.Length).OrderBy(j => members[j].Subsystem).ToArray();
        var levels = members.Select(member => member.Level);
        var row = coordinates.ToModel(comparison.Proof, unit, [.. levels, .. _neighbourhood.Scaled.ConstraintUnits]);
        NonNegativityProof InRowOrder(NonNegativityProof proof) => proof.Multipliers is { IsEmpty: false } all
            ? proof with { Multipliers = [.. order.Select(j => all[j]), .. all[members.Length..]] }
            : proof;

        var enclosure = _neighbourhood.Enclosure.Proof;
        var reaches = enclosure.Reaches.Select(reach => reach with { Proof = InRowOrder(reach.Proof) });
        var entries = order.Select(
            j => new RowEntry(members[j].Subsystem, solution.Number(program.Row[j]) * unit / members[j].Level));
        var design = new SubsystemDesign(own.Function, own.Level)
        {
            Row = [.. entries],
            Control =
            [
                .. laws.Select(law => new ControlLaw(
                    law.Input.Variable,
                    coordinates.ToModel(solution.Value(law.Law), _neighbourhood.InputUnit(law.Input)),
                    BoundOf(law))),
            ],
            Remarks = [.. Attempt.Notes(_neighbourhood.Problem.Options, wasWholeAtFirst: _neighbourhood.HasChannels)],
            Ranges = _neighbourhood.Enclosure.Ranges(),
            Proof = new DesignProof(positive, InRowOrder(row), [.. bounds.Select(bound => bound.Proof)])
            {
                Enclosure = enclosure with { Reaches = [.. reaches] },
                Allowance = _neighbourhood.Allowance * _neighbourhood.Rate,
            },
        };
        var isSafe = comparison.Tolerance >= SafeTolerance && bounds.All(bound => bound.Tolerance >= SafeTolerance);
        return DecaysFastEnough(design) && (isSafe || _neighbourhood.Problem.IsSolvedBy(design)) ? design : null;
    }

    /// <summary>
    /// The derivative of the effort, or of an elastic attempt's shortfall, along each member's directions.
    /// By the envelope theorem it is the dual variables' price of what the direction adds to the constraints.
    /// </summary>
    public ImmutableArray<Sensitivity> Sensitivities()
    {
        var unit = Attempt.Elastic ? 1 / _neighbourhood.OwnRate : program.EffortUnit;
        var enclosure = _neighbourhood.Enclosure;
        var reaches = enclosure.Arguments.ToDictionary(form => form, PriceOfReach);
        Sensitivity To(Offer member, int j)
        {
            // A member's directions share their monomials, so each is priced once.
            var (priceOfScaled, prices) = (PriceOfTermIn(j), new Dictionary<Monomial, double>());
            double Along(Polynomial<double> direction)
            {
                var slope = 0.0;
                foreach (var (monomial, coefficient) in direction.Terms)
                {
                    if (!prices.TryGetValue(monomial, out var price))
                    {
                        var scaled = _neighbourhood.Coordinates.ToScaled(monomial);
                        prices[monomial] = price = scaled.Coefficient * priceOfScaled(scaled.Monomial);
                    }

                    slope += coefficient * price;
                }

                return unit * (slope + reaches.Sum(reach => reach.Value * enclosure.Growth(reach.Key, j, direction)));
            }

            return new Sensitivity(member.Subsystem, ImmutableArray.CreateRange(member.Directions, Along));
        }

        return [.. _neighbourhood.Members.Select(To)];
    }

    /// <summary>The price of a form's logarithmic reach, through the sectors that widen with it.</summary>
    private double PriceOfReach(int form)
    {
        var (narrowed, step) = _neighbourhood.Enclosure.Narrowed(form);
        var (scaled, rate) = (_neighbourhood.Scaled, _neighbourhood.Rate);
        var field = program.Laws.Aggregate(scaled.ToScaled(narrowed.Rates).ToArray(), (rates, law) =>
        {
            var applied = _neighbourhood.InputUnit(law.Input) * solution.Value(law.Law);
            var gains = scaled.ToScaled(narrowed.GainsOf(law.Input.Variable));
            return [.. rates.Zip(gains, (sum, gain) => sum + (gain * applied))];
        });
        var change = field.Zip(ClosedLoop, (after, before) => (1 / rate * after) - before).ToArray();
        var rise = _neighbourhood.Functions[0].DerivativeAlong(_neighbourhood.OwnVariables, change);
        return solution.Price(program.Comparison, -rise) / step;
    }

    /// <summary>The price of adding a monomial to a member's scaled function.</summary>
    private Func<Monomial, double> PriceOfTermIn(int member)
    {
        var weight = solution.Value(program.Row[member]) + solution.Multiplier(program.Comparison, member);
        if (member > 0)
        {
            return term => solution.Price(program.Comparison, weight, term);
        }

        weight += Shortfall;
        var sides = program.Laws.SelectMany(law => new[] { law.Upper, law.Lower }).OfType<SosConstraint>();
        var bounds = sides.Select(side => (Side: side, Multiplier: solution.Multiplier(side, 0))).ToArray();
        return term => solution.Price(program.Comparison, weight, term)
            - PriceOfRateOf(term)
            + bounds.Sum(bound => solution.Price(bound.Side, bound.Multiplier, term));
    }

    // The product rule, one factor at a time. Own variable k is the scaled variable k.
    private double PriceOfRateOf(Monomial term)
    {
        var price = 0.0;
        foreach (var variable in term.Factors)
        {
            price += solution.Price(program.Comparison, ClosedLoop[variable], term.Without(variable));
        }

        return price;
    }

    private Polynomial<double>[] WithLaw(Polynomial<double>[] rates, UnknownLaw law)
    {
        var (gains, value) = (_neighbourhood.GainsOf(law.Input), solution.Value(law.Law));
        return [.. rates.Zip(gains, (rate, gain) => gain.IsZero ? rate : rate + (gain * value))];
    }

    private bool IsNeeded(UnknownLaw law) => solution.Number(law.Bound) > 2 * LocalProgram.EffortResolution;

    private double BoundOf(UnknownLaw law) => solution.Number(law.Bound) * _neighbourhood.InputUnit(law.Input);

    private (BoundProof Proof, double Tolerance)? ProveBound(UnknownLaw law)
    {
        RoundedProof? Round(SosConstraint side) => solution.Round(side, solution.Value(side.Expression));

        if (Round(law.Upper) is not { } upper || (law.Lower is null ? upper : Round(law.Lower)) is not { } lower)
        {
            return null;
        }

        var coordinates = _neighbourhood.Coordinates;
        var unit = _neighbourhood.InputUnit(law.Input);
        var level = _neighbourhood.Problem.Own.Level;
        var proof = new BoundProof(
            coordinates.ToModel(upper.Proof, unit, level),
            (law.Lower is null ? coordinates.Mirrored() : coordinates).ToModel(lower.Proof, unit, level));
        return (proof, Math.Min(upper.Tolerance, lower.Tolerance));
    }

    // The row's linear conditions hold only to the solver's accuracy, and are cheap to check exactly.
    private bool DecaysFastEnough(SubsystemDesign design)
    {
        if (!design.Row.All(entry => double.IsFinite(entry.Value)))
        {
            return false;
        }

        var problem = _neighbourhood.Problem;
        var weighted = SubsystemChecker.Dot(design.Row, j => problem.OfferOf(j).Level)
            / Rational.FromDouble(design.Level);
        var decay = problem.Method.DecayOf(design.Row, weighted);
        return weighted.Sign < 0 && Rational.FromDouble(decay.RoundDown()) >= problem.Options.MinDecayRate;
    }
}
