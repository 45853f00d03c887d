using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Control.Design;

/// <summary>The facts of a problem that decide which remedies are open.</summary>
/// <param name="IsNegotiated">Whether the levels were negotiated already.</param>
/// <param name="AreLevelsFarApart">Whether the levels around it span more than the solver's precision.</param>
/// <param name="HasGivenLyapunov">Whether the user chose its function.</param>
/// <param name="HasForms">Whether its equations are enclosed, and so are not plain polynomials.</param>
/// <param name="Inputs">How many inputs it has.</param>
/// <param name="States">How many states it has.</param>
internal sealed record Circumstances(
    bool IsNegotiated, bool AreLevelsFarApart, bool HasGivenLyapunov, bool HasForms, int Inputs, int States);

internal sealed record InputRange(string Name, Limits Limits, double Offset)
{
    /// <summary>How far a law may move the input either way.</summary>
    public Rational? Room => Limits.RoomAround(Offset);
}

/// <summary>The bounds that laws of this degree need, on the inputs whose limits they pass.</summary>
internal sealed record Demand(int ControlDegree, ValueList<NeededBound> Bounds);

internal sealed record NeededBound(InputRange Input, double Bound);

/// <summary>How far a linear form of the states moves on the level sets.</summary>
internal sealed record FormReach(string Form, double Distance);

/// <summary>The forms that go too far, and whether a level that moves them is already the least allowed.</summary>
internal sealed record Overreach(ValueList<FormReach> Reaches, bool IsAtMinLevel, Circumstances Circumstances);

/// <summary>A term's sector over its argument's reach. An input's gain has no reach, and may change sign.</summary>
internal sealed record LooseTerm(string Term, FormReach? Reach, double Low, double High);
