using ActorControl.Models.Text;

namespace ActorControl.Grids;

/// <summary>What the power flow holds fixed at a bus. The numbers are those of both file formats.</summary>
internal enum BusKind
{
    Load = 1,
    Generator = 2,
    Slack = 3,
    Isolated = 4,
}

/// <summary>The power that a bus's loads draw at 1 pu, by how it follows the voltage.</summary>
internal readonly record struct Load(Complex Constant, Complex Linear = default, Complex Quadratic = default)
{
    public static Load operator +(Load a, Load b) =>
        new(a.Constant + b.Constant, a.Linear + b.Linear, a.Quadratic + b.Quadratic);

    public Complex At(double voltage) => Constant + (voltage * (Linear + (voltage * Quadratic)));

    public Complex SlopeAt(double voltage) => Linear + (2 * voltage * Quadratic);
}

/// <summary>A bus with its stored voltage. The star point of a transformer has a negative number.</summary>
internal sealed record Bus(int Number, BusKind Kind, double Magnitude, double Angle, Place At)
{
    public string Name { get; init; } = "";

    /// <summary>0 if the file gives none.</summary>
    public double BaseKv { get; init; }

    public Load Load { get; init; }

    /// <summary>The admittance to ground.</summary>
    public Complex Shunt { get; init; }

    public bool IsStarPoint => Number < 0;
}

/// <summary>A line or a transformer: from its first bus, an ideal ratio and then a series impedance.</summary>
/// <param name="From">The position of its first bus.</param>
/// <param name="To">The position of its second bus.</param>
/// <param name="Circuit">What tells it from parallel branches.</param>
/// <param name="Impedance">Never 0.</param>
/// <param name="At">Its record.</param>
internal sealed record Branch(int From, int To, string Circuit, Complex Impedance, Place At)
{
    public double Tap { get; init; } = 1;

    /// <summary>The angle by which the first bus leads.</summary>
    public double Shift { get; init; }

    /// <summary>The admittance to ground at the first bus, outside the ratio.</summary>
    public Complex FromShunt { get; init; }

    public Complex ToShunt { get; init; }
}

/// <summary>A machine's constants on its own rating.</summary>
/// <param name="Inertia">H in seconds. 0 marks an infinite bus.</param>
/// <param name="Reactance">X'd.</param>
internal sealed record MachineData(double Inertia, double Reactance);

/// <summary>A generator with its stored output.</summary>
/// <param name="Bus">The position of its bus.</param>
/// <param name="Id">What tells it from others at the bus.</param>
/// <param name="Power">P + jQ.</param>
/// <param name="Rating">MBASE over the system's base.</param>
/// <param name="At">Its record.</param>
internal sealed record Generator(int Bus, string Id, Complex Power, double Rating, Place At)
{
    /// <summary>ZX, on its own rating.</summary>
    public double SourceReactance { get; init; }

    public MachineData? Machine { get; init; }
}

/// <summary>The equipment in service, in per unit of the system's base and in radians.</summary>
internal sealed record GridCase(
    string Name,
    double BaseMva,
    ImmutableArray<Bus> Buses,
    ImmutableArray<Branch> Branches,
    ImmutableArray<Generator> Generators)
{
    /// <summary>In hertz, if the file gives it.</summary>
    public double? Frequency { get; init; }

    /// <summary>The position of the bus with this number, if there is one.</summary>
    public int? Find(int number) =>
        Buses.Index().Where(bus => bus.Item.Number == number).Select(bus => (int?)bus.Index).FirstOrDefault();

    public string Megawatts(double power) => FormattableString.Invariant($"{power * BaseMva:F0} MW");
}
