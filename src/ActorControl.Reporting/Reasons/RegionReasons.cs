using ActorControl.Control.Lyapunov;
using static System.FormattableString;
using static ActorControl.Control.Lyapunov.RegionFailure;
using static ActorControl.Control.Lyapunov.RegionNote;

namespace ActorControl.Reporting;

/// <summary>Why a subsystem has no region and what to try, and remarks on those that have one.</summary>
internal static class RegionReasons
{
    public static string Of(RegionFailure failure) => failure switch
    {
        Unstable { Growth: var growth } =>
            "it is unstable alone, so it has no region of attraction: "
            + Invariant($"its Jacobian has an eigenvalue with real part {growth:G3}"),
        TooLarge { Excess: var excess } =>
            $"no certificate found: in the search for a region, {excess}. Split the subsystem into smaller ones",
        GivenNotPositive =>
            "no certificate found: the given lyapunov function could not be proved positive definite in all of the "
            + "subsystem's states. Write it in deviations from the equilibrium, or remove it to have one searched for",
        GivenDoesNotFall =>
            "no certificate found that the given lyapunov function falls near the equilibrium. "
            + "Give another, or remove it to have one searched for",
        NotExponential =>
            "no region is claimed: it converges alone, but not exponentially, and no law can speed up the function "
            + "that shows it. Remove its controlled states to see that region",
        NoneFound { IsJacobianStable: true, UsesSectors: true } =>
            "no certificate found, although the Jacobian is stable: a term has a kink or an edge at the equilibrium, "
            + "or the search lost its precision. Give a lyapunov function, or choose another equilibrium",
        NoneFound { UsesSectors: true } =>
            "no certificate found: the Jacobian does not decide stability, and with functions or state limits only "
            + "exponential decay can be proved",
        NoneFound { IsJacobianStable: true } =>
            "no certificate found, although the Jacobian is stable: the search for a level lost its precision. "
            + "Give a lyapunov function, or put the fast and the slow states into separate subsystems",
        NoneFound { Degree: var degree } =>
            $"no certificate found: the Jacobian does not decide stability, and no function up to degree {degree} "
            + "was proved to fall all around the equilibrium. Check that it is the only point at rest nearby, "
            + "raise design.lyapunov-degree, or give a lyapunov function",
        _ => throw Reasons.Unworded(failure),
    };

    public static string Of(RegionNote note) => note switch
    {
        Capped(var states, var multiple) =>
            $"the region may be unbounded in {string.Join(", ", states.Items)}, "
            + Invariant($"and is capped at {multiple:G3} times the natural scale"),
        RegulatorCost =>
            "V is the quadratic cost of a linear regulator, whatever lyapunov-degree is, for a design to use",
        MultiplierRaised(var degree) => $"for the region, the multiplier's degree was raised to {degree}",
        NoGain(var degree, var asked) => $"V has degree {degree}: no function of degree {asked} proves a larger region",
        Stalled(var degree, var tried) =>
            $"V has degree {degree}: degrees up to {tried} proved no larger region, and higher ones were not tried",
        HigherDegreeTooLarge(var degree, var excess) => $"V has degree {degree}: {excess}",
        _ => throw Reasons.Unworded(note),
    };
}
