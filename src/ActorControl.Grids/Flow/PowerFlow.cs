using ActorControl.Models;
using static System.FormattableString;

namespace ActorControl.Grids.Flow;

/// <summary>
/// The power flow in polar form, with no reactive limits and with taps as stored. Unknown 2k is the angle of bus k, and
/// 2k + 1 its magnitude. Their equations balance P and Q there, or else hold the stored value.
/// </summary>
internal sealed class PowerFlow : IPowerBalance
{
    /// <summary>A solution with a lower voltage, in pu, is on the collapsed branch of the equations.</summary>
    private const double LeastVoltage = 0.3;

    private readonly GridCase _grid;
    private readonly Entry<Complex>[] _admittance;
    private readonly ILookup<int, Generator> _generators;
    private readonly Complex[] _dispatch;
    private readonly bool[] _isHeld;
    private readonly int[] _slacks;

    private PowerFlow(GridCase grid, Omissions omissions)
    {
        (_grid, _admittance) = (grid, [.. Admittance.Of(grid.Buses, grid.Branches)]);
        _generators = grid.Generators.ToLookup(generator => generator.Bus);
        _dispatch = [.. grid.Buses.Select((_, k) => _generators[k].Aggregate(Complex.Zero, (sum, g) => sum + g.Power))];
        _slacks = [.. _generators.Select(group => group.Key).Where(k => grid.Buses[k].Kind == BusKind.Slack)];
        if (_slacks.Length == 0)
        {
            _slacks = [grid.Generators.MaxBy(generator => generator.Power.Real)!.Bus];
            omissions.Remark($"no slack bus with a generator, so bus {grid.Buses[_slacks[0]].Number} serves as one");
        }

        _isHeld = new bool[2 * grid.Buses.Length];
        foreach (var bus in _generators.Select(group => group.Key))
        {
            _isHeld[2 * bus] = _slacks.Contains(bus);
            _isHeld[(2 * bus) + 1] = _isHeld[2 * bus] || grid.Buses[bus].Kind != BusKind.Load;
        }
    }

    /// <summary>The same case with the solved voltages and outputs. It must be one island.</summary>
    /// <exception cref="InputException">
    /// The method converges neither from the stored voltages nor from flat ones.
    /// </exception>
    public static GridCase Solve(GridCase grid, Omissions omissions)
    {
        var flow = new PowerFlow(grid, omissions);
        double[] stored = [.. grid.Buses.SelectMany(bus => new[] { bus.Angle, bus.Magnitude })];
        var flat = stored.Select((value, k) => flow._isHeld[k] ? value : k % 2 == 1 ? 1 : stored[2 * flow._slacks[0]]);
        return flow.SolveFrom(stored) ?? flow.SolveFrom(flat) ?? throw flow.Divergence();
    }

    /// <summary>The figures by which to compare the solved case with another tool's.</summary>
    public static string Summary(GridCase stored, GridCase solved)
    {
        var slack = solved.Generators.Where(generator => solved.Buses[generator.Bus].Kind == BusKind.Slack);
        var (output, lowest) = (solved.BaseMva * slack.Sum(g => g.Power.Real), solved.Buses.Min(bus => bus.Magnitude));
        double Change(Func<Bus, double> of) => stored.Buses.Zip(solved.Buses, (a, b) => Math.Abs(of(a) - of(b))).Max();

        var (pu, degrees) = (Change(bus => bus.Magnitude), double.RadiansToDegrees(Change(bus => bus.Angle)));
        return Invariant($"In the power flow the slack makes {output:F2} MW, and the least voltage is {lowest:F4} pu. ")
            + Invariant($"The stored voltages are within {pu:F5} pu and {degrees:F4} degrees of it.");
    }

    public double[] Residuals(double[] point) =>
    [
        .. Shortfalls(point).SelectMany(power => new[] { power.Real, power.Imaginary })
            .Select((residual, k) => _isHeld[k] ? 0 : residual),
    ];

    // Each entry of Y adds s = V_i·conj(Y_ij·V_j) to the power out of bus i.
    public IEnumerable<Entry<double>> Jacobian(double[] point)
    {
        List<Entry<double>> entries = [];
        void Add(int bus, int unknown, Complex slope) =>
            entries.AddRange(new(2 * bus, unknown, slope.Real), new((2 * bus) + 1, unknown, slope.Imaginary));

        foreach (var (i, j, power) in Flows(point))
        {
            Add(i, 2 * i, Complex.ImaginaryOne * power);
            Add(i, 2 * j, -Complex.ImaginaryOne * power);
            Add(i, (2 * i) + 1, power / point[(2 * i) + 1]);
            Add(i, (2 * j) + 1, power / point[(2 * j) + 1]);
        }

        foreach (var (k, bus) in _grid.Buses.Index())
        {
            Add(k, (2 * k) + 1, bus.Load.SlopeAt(point[(2 * k) + 1]));
        }

        var held = Enumerable.Range(0, point.Length).Where(k => _isHeld[k]).Select(k => new Entry<double>(k, k, 1));
        return entries.Where(entry => !_isHeld[entry.Row] && !_isHeld[entry.Column]).Concat(held);
    }

    private IEnumerable<Entry<Complex>> Flows(double[] point)
    {
        Complex[] voltages = [.. point.Chunk(2).Select(bus => Complex.FromPolarCoordinates(bus[1], bus[0]))];
        return _admittance.Select(y =>
            y with { Value = voltages[y.Row] * Complex.Conjugate(y.Value * voltages[y.Column]) });
    }

    /// <summary>The power that each bus needs beyond the stored output of its generators.</summary>
    private Complex[] Shortfalls(double[] point)
    {
        Complex[] shortfalls = [.. _grid.Buses.Select((bus, k) => bus.Load.At(point[(2 * k) + 1]) - _dispatch[k])];
        foreach (var (bus, _, power) in Flows(point))
        {
            shortfalls[bus] += power;
        }

        return shortfalls;
    }

    private GridCase? SolveFrom(IEnumerable<double> start)
    {
        if (Newton.Solve(this, start) is not { } point || point.Chunk(2).Any(bus => bus[1] < LeastVoltage))
        {
            return null;
        }

        var shortfalls = Shortfalls(point);
        var ratings = _generators.ToDictionary(group => group.Key, group => group.Sum(generator => generator.Rating));
        return _grid with
        {
            Buses =
            [
                .. _grid.Buses.Select((bus, k) => bus with
                {
                    Kind = _slacks.Contains(k) ? BusKind.Slack : bus.Kind,
                    Angle = point[2 * k],
                    Magnitude = point[(2 * k) + 1],
                }),
            ],
            Generators =
            [
                .. _grid.Generators.Select(g =>
                    g with { Power = g.Power + (shortfalls[g.Bus] * g.Rating / ratings[g.Bus]) }),
            ],
        };
    }

    private InputException Divergence()
    {
        var (output, load) = (_dispatch.Sum(power => power.Real), _grid.Buses.Sum(bus => bus.Load.At(1).Real));
        return _grid.Buses[_slacks[0]].At.Error(
            $"the power flow does not converge. The generators are dispatched at {_grid.Megawatts(output)} for a load "
            + $"of {_grid.Megawatts(load)}, which leaves {_grid.Megawatts(load - output)} and the losses to this slack "
            + "bus. Balance the dispatch, or save the case after solving it.");
    }
}
