using System.Runtime.CompilerServices;

// Programs that were compiled against release 1.0 look for this type here.
[assembly: TypeForwardedTo(typeof(ActorControl.Reporting.Verification))]
