namespace ActorControl.Control.Simulation;

/// <summary>The network's equations could not be integrated within the limit on work.</summary>
internal sealed class SimulationException(string message) : Exception(message);
