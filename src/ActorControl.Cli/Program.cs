using System.Globalization;
using System.Runtime.InteropServices;
using ActorControl.Cli;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
var terminal = Terminal.OfConsole();

// A fault on a thread that nobody awaits would otherwise end in a stack trace.
AppDomain.CurrentDomain.UnhandledException += (_, crash) =>
    Environment.Exit((int)Failures.Report((Exception)crash.ExceptionObject, terminal));

Rehearsal.BeginFor(args);

var stop = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return (int)await App.RunAsync(args, terminal, stop.Token);

void Stop(PosixSignalContext signal)
{
    // The first signal asks the work to stop. A second one ends the process at once.
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}
