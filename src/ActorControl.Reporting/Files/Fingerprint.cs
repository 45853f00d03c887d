using System.Security.Cryptography;
using System.Text;
using ActorControl.Algebra;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>Identifies what a Lyapunov function was made for: a subsystem's isolated, centred equations and its given shape.</summary>
internal static class Fingerprint
{
    /// <summary>Stored files hold this, so it must never change within a format. The order of states and terms does not matter.</summary>
    public static string Of(Subsystem subsystem)
    {
        var lines = subsystem.StateNames.Zip(subsystem.IsolatedDynamics(), (state, rate) => $"{state}'={Canonical(subsystem, rate)}")
            .Order(StringComparer.Ordinal)
            .Append($"V={Canonical(subsystem, subsystem.GivenLyapunov ?? Polynomial<Rational>.Zero)}");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))).AsSpan(0, 16));
    }

    private static string Canonical(Subsystem subsystem, Polynomial<Rational> polynomial)
    {
        IEnumerable<string> Factors(Monomial monomial) =>
            monomial.Factors.ToArray().Select(state => subsystem.StateNames[subsystem.States.IndexOf(state)]).Order(StringComparer.Ordinal);

        return string.Join('+', polynomial.Terms
            .Select(term => $"{string.Join('*', Factors(term.Monomial))}:{term.Coefficient}")
            .Order(StringComparer.Ordinal));
    }
}
