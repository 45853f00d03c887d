using ActorControl.Certificates;

namespace ActorControl.Control.Lyapunov;

/// <summary>Why an isolated subsystem has no proven region.</summary>
internal abstract record RegionFailure : Failure
{
    /// <summary>Its Jacobian has an eigenvalue with this positive real part.</summary>
    internal sealed record Unstable(double Growth) : RegionFailure;

    /// <summary>A program is past the limits on size, as the solver states them.</summary>
    internal sealed record TooLarge(string Excess) : RegionFailure;

    /// <summary>The user's function was not proved positive definite.</summary>
    internal sealed record GivenNotPositive : RegionFailure;

    /// <summary>The user's function was not proved to fall near the equilibrium.</summary>
    internal sealed record GivenDoesNotFall : RegionFailure;

    /// <summary>It converges, but no law can make the function that shows it decay exponentially.</summary>
    internal sealed record NotExponential : RegionFailure;

    /// <summary>The search up to this degree proved no function.</summary>
    internal sealed record NoneFound(int Degree, bool IsJacobianStable, bool UsesSectors) : RegionFailure;
}
