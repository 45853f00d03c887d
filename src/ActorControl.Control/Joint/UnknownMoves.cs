using ActorControl.Algebra;
using ActorControl.Optimization.Lmi;
using ActorControl.Optimization.Sos;

namespace ActorControl.Control.Joint;

/// <summary>
/// How the laws and the reaches change in a <see cref="JointProgram"/>. With a trust of 0, none does.
/// </summary>
internal sealed class UnknownMoves
{
    /// <summary>No bound's square grows past this multiple of its size's in one program.</summary>
    public const double MostGrowth = 1e3;

    /// <summary>
    /// A law below this share of its size is priced as if it had that much, which keeps its weight finite.
    /// </summary>
    public const double IdleShare = 0.02;

    /// <summary>
    /// A law may move as if it had this share of the strongest one's authority, or at least this share of the rates.
    /// </summary>
    private const double ShareOfStrongest = 0.1, LeastAuthority = 1e-3;

    private readonly JointNetwork _network;
    private readonly JointPoint _point;
    private readonly ClosedLoop _loop;
    private readonly Dictionary<int, SosExpression> _inverseSquares = [];
    private readonly Dictionary<int, (int Form, TermSectors Sectors, double Step)[]> _narrowed = [];

    public UnknownMoves(
        LmiProgram program, JointNetwork network, JointPoint point, ClosedLoop loop, Aim aim, double trust)
    {
        (_network, _point, _loop) = (network, point, loop);
        foreach (var form in trust == 0 ? [] : network.BoundedForms)
        {
            var widest = Math.Min(1 + trust, network.Rooms[form] / point.Sectors.Reaches[form]);
            var inverseSquare = _inverseSquares[form] = program.NewScalar();
            program.RequireAtMost(1 / (widest * widest), inverseSquare);
            program.RequireAtMost(inverseSquare, (1 + trust) * (1 + trust));
        }

        if (trust > 0 && point.PushRate > 0)
        {
            PushFactor = program.NewScalar();
            program.RequireAtMost(1 / (1 + trust), PushFactor);
            program.RequireAtMost(PushFactor, 1 + trust);
        }

        var usable = Enumerable.Range(0, aim.UsesInputs ? network.Inputs.Length : 0)
            .Where(input => double.IsFinite(loop.UnitOf(input))).ToArray();
        var authorities = usable.ToDictionary(
            input => input, input => point.BoundOf(network, input) / loop.UnitOf(input));
        var least = Math.Max(LeastAuthority, ShareOfStrongest * authorities.Values.DefaultIfEmpty().Max());
        foreach (var index in usable.Where(input => trust > 0 || !point.Laws[input].IsZero))
        {
            var size = trust > 0
                ? loop.UnitOf(index) * Math.Max(authorities[index], least)
                : point.BoundOf(network, index);
            if (trust > 0)
            {
                LawChanges[index] = trust * size * NewChange(program, network.Inputs[index]);
            }

            Inputs.Add((index, loop.Scaled(point.Laws[index]) + LawChanges.GetValueOrDefault(index, 0), size));
        }
    }

    /// <summary>The factor by which the rate for the pushes changes.</summary>
    public SosExpression PushFactor { get; } = 1;

    /// <summary>The change in each law that may move.</summary>
    public Dictionary<int, SosExpression> LawChanges { get; } = [];

    /// <summary>Each law that is or may become other than 0, with the size that its bound is measured by.</summary>
    public List<(int Index, SosExpression Law, double Size)> Inputs { get; } = [];

    /// <summary>(r₀/r)², in which the bound on a form is linear.</summary>
    public SosExpression InverseSquareOfReach(int form) => _inverseSquares.GetValueOrDefault(form, 1);

    /// <summary>log(r/r₀), to first order.</summary>
    public SosExpression LogarithmOfReach(int form) => 0.5 * (1 - InverseSquareOfReach(form));

    /// <summary>The change, to first order, that the reaches' moves make in some number of a term's sectors.</summary>
    public SosExpression ChangeOf(int term, Func<TermSectors, double> numberOf)
    {
        if (_inverseSquares.Count == 0)
        {
            return 0;
        }

        if (!_narrowed.TryGetValue(term, out var narrowed))
        {
            _narrowed[term] = narrowed = [.. _point.Sectors.Narrowed(term)];
        }

        var before = numberOf(_point.Sectors.Terms[term]);
        return SosExpression.Sum(
            narrowed.Select(each => (numberOf(each.Sectors) - before) / each.Step * LogarithmOfReach(each.Form)));
    }

    /// <summary>
    /// The change in a channel's constraint, to first order. With a new sector m ± h and a new bound y, the constraint
    /// on the old variable is (h/h₀)²·y² ≥ (w − y·(m − m₀)/h₀)².
    /// </summary>
    public SosExpression ChangeOfConstraint(ScaledChannel scaled)
    {
        var (y, radius) = (scaled.ScaledBound, scaled.Sector.Radius);
        if (scaled.Kind != ChannelKind.Term)
        {
            var change = scaled.Kind == ChannelKind.Lag ? ChangeOfLag(scaled.Index) : ChangeOfLaw(scaled.Index);
            return change * (2 / scaled.Unit * y);
        }

        var channel = _network.Channels[scaled.Index];
        var widening = ChangeOf(channel.Term, sectors => sectors.Enclosure.Sectors[channel.Position].Radius);
        var shift = ChangeOf(channel.Term, sectors => sectors.Enclosure.Sectors[channel.Position].Middle);
        return (widening * (2 / radius * y * y)) + (shift * (2 / radius * y * scaled.Variable))
            + (ChangeOfLaw(channel.Input ?? -1) * (2 / scaled.Unit * y));
    }

    public ImmutableArray<Polynomial<double>> Laws(LmiSolution solution) =>
        [.. _point.Laws.Select(
            (law, k) => LawChanges.TryGetValue(k, out var change) ? law + _loop.ToModel(solution.Value(change)) : law)];

    public ImmutableArray<double> Reaches(LmiSolution solution) =>
        [.. _point.Sectors.Reaches.Select((reach, form) =>
            Math.Min(_network.Rooms[form], reach / Math.Sqrt(solution.Number(InverseSquareOfReach(form)))))];

    private SosExpression ChangeOfLaw(int input) => LawChanges.GetValueOrDefault(input, 0);

    /// <summary>
    /// A law's motion changes with its own gains, and with every law that drives the states which it reads.
    /// </summary>
    private SosExpression ChangeOfLag(int input)
    {
        var law = _loop.Scaled(_point.Laws[input]);
        var driven =
            from change in LawChanges
            from gain in _loop.Gains[change.Key]
            where law[Monomial.Of(gain.State)] != 0
            select change.Value * (law[Monomial.Of(gain.State)] * gain.Gain);
        return _loop.ScaledLag * SosExpression.Sum([ChangeOfLaw(input).Apply(_loop.ChangeOf), .. driven]);
    }

    /// <summary>A linear form in the input's own states that is at most 1 on the set.</summary>
    private SosExpression NewChange(LmiProgram program, JointInput input)
    {
        var change = program.NewPolynomial(input.States.Select(state => Monomial.Of(state)));
        var z = Polynomial.Variable(_loop.SpareVariable);
        var below = _loop.Scaled(_point.Lower.LowerBound(input.Clique));
        program.RequireSquares(
            below + (z * z) + (change * (2.0 * z)), [.. _network.Cliques[input.Clique].Variables, _loop.SpareVariable]);
        return change;
    }
}
