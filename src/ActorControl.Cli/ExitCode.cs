namespace ActorControl.Cli;

internal enum ExitCode
{
    Success = 0,

    /// <summary>No certificate was found, or a claim or an invariant fails.</summary>
    NotCertified = 1,

    BadInput = 2,

    /// <summary>The run itself failed, or was interrupted.</summary>
    Failed = 3,
}
