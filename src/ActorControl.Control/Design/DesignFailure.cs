using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Control.Design;

/// <summary>Why a local design failed. None of these says that the network is unstable.</summary>
internal abstract record DesignFailure : Failure
{
    /// <summary>Its function was not proved positive definite with bounded level sets.</summary>
    internal sealed record NotPositive : DesignFailure;

    /// <summary>A function in the neighbourhood does not confine its states, or a level overflows.</summary>
    internal sealed record Unscalable : DesignFailure;

    /// <summary>The rounding of the equilibrium outweighs the decay on so small a level set.</summary>
    internal sealed record TooCoarse : DesignFailure;

    /// <summary>A program is past the limits on size, as the solver states them.</summary>
    internal sealed record TooLarge(string Excess) : DesignFailure;

    /// <summary>It needs feedback through an input whose offset is at the end of its limit.</summary>
    internal sealed record NoRoom(InputRange Input) : DesignFailure;

    /// <summary>With its neighbours at rest V falls at this rate at best, which need not be positive.</summary>
    internal sealed record TooSlow(double Rate, double MinDecayRate, Circumstances Circumstances) : DesignFailure;

    /// <summary>Even the linearised problem has no solution, because of the coupling.</summary>
    internal sealed record Outweighed(double Level, double NeighbourLevel, Circumstances Circumstances) : DesignFailure;

    /// <summary>No attempt found a row.</summary>
    internal sealed record NoRow(double Level, LooseTerm? Loosest, Circumstances Circumstances) : DesignFailure;

    /// <summary>Its level set takes a state past its limit.</summary>
    internal sealed record PastStateLimit(Overreach Overreach, StateLimit Limit) : DesignFailure;

    /// <summary>The level sets reach where a term is undefined or unbounded.</summary>
    internal sealed record OutsideDomain(Overreach Overreach, string Term) : DesignFailure;

    /// <summary>A term is undefined, or has no bounded slope, however small the level sets are.</summary>
    internal sealed record SingularAtEquilibrium(string Term) : DesignFailure;

    /// <summary>The first and the best of the solutions, all of which pass a limit on an input.</summary>
    internal sealed record OverLimit(Demand First, Demand Best, Circumstances Circumstances) : DesignFailure;
}
