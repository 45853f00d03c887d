using System.Security.Cryptography;
using System.Text;
using ActorControl.Algebra;
using ActorControl.Models;
using ActorControl.Models.Expressions;

namespace ActorControl.Certificates.Files;

/// <summary>
/// Identifies what a Lyapunov function was made for: a subsystem's isolated, centred equations and its given shape.
/// </summary>
internal static class Fingerprint
{
    // Enough to tell models apart. It guards against a mix-up, and no proof rests on it.
    private const int Bytes = 16;

    /// <summary>
    /// Stored files hold this, so it must never change within a format. The order of states and terms does not matter.
    /// </summary>
    public static string Of(Subsystem subsystem)
    {
        var lines = subsystem.StateNames
            .Zip(subsystem.IsolatedDynamics(), (state, rate) => $"{state}'={Canonical(subsystem, rate)}")
            .Order(StringComparer.Ordinal)
            .Append($"V={Canonical(subsystem, subsystem.GivenLyapunov ?? Polynomial<Rational>.Zero)}")
            .Concat(subsystem.Forms.IsEmpty ? [] : AsWritten(subsystem.Isolated()).Order(StringComparer.Ordinal));
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines)));
        return Convert.ToHexStringLower(hash.AsSpan(0, Bytes));
    }

    /// <summary>
    /// What a model that is not plain adds: the terms in the subsystem's own states, the inputs' gains and the limits.
    /// </summary>
    private static IEnumerable<string> AsWritten(Subsystem alone) =>
    [
        .. from term in alone.Terms
           where term.Arguments.Any(argument => !alone.Forms[argument.Form].Value.IsZero)
           let input = alone.Inputs.FirstOrDefault(each => each.Variable == term.Input)?.Name
           let function = Printing.Exact(term.Function, form => $"({Canonical(alone, alone.Forms[form].Value)})")
           from weight in alone.StateNames.Zip(term.Weights)
           select $"{weight.First}'+={Rounded(weight.Second.Middle)}*{function}*{input}",
        .. from input in alone.Inputs
           from gain in alone.StateNames.Zip(input.Gains)
           select $"{gain.First}'+={Canonical(alone, gain.Second)}*{input.Name}",
        .. alone.StateNames.Zip(alone.StateLimits, (state, limit) => $"|{state}|<={limit.Room}"),
    ];

    /// <summary>The last digits of an irrational number depend on the interval arithmetic, which may improve.</summary>
    private static Rational Rounded(Rational value) =>
        value.ToDouble() is var near && double.IsFinite(near) ? Rational.FromDouble(near) : value;

    private static string Canonical(Subsystem subsystem, Polynomial<Rational> polynomial)
    {
        IEnumerable<string> Factors(Monomial monomial)
        {
            string Name(int state) => subsystem.StateNames[subsystem.States.IndexOf(state)];
            return monomial.Factors.ToArray().Select(Name).Order(StringComparer.Ordinal);
        }

        Rational Coefficient(Term<Rational> term) =>
            subsystem.Forms.IsEmpty ? term.Coefficient : Rounded(term.Coefficient);
        return string.Join('+', polynomial.Terms
            .Select(term => $"{string.Join('*', Factors(term.Monomial))}:{Coefficient(term)}")
            .Order(StringComparer.Ordinal));
    }
}
