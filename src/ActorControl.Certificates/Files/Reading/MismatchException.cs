namespace ActorControl.Certificates.Files;

/// <summary>
/// A well-formed file contradicts the model, itself or its proofs. To <c>verify</c>, that is a claim that fails.
/// </summary>
internal sealed class MismatchException(string message) : Exception(message);
