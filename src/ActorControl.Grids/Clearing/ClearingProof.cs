namespace ActorControl.Grids;

internal sealed record ClearingProof(double Seconds);
