using System.Runtime.InteropServices;
using FlightMonitor.Cli;
using FlightMonitor.Dsl.Files;

using var stopping = new CancellationTokenSource();
var terminal = Terminal.OfProcess(stopping.Token);
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);
using var quit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Stop);
return CommandLine.Run(args, terminal);

// A command that can end early with results gets one chance to; any other ends at once and leaves no draft behind.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = terminal.FinishesWhenInterrupted && !stopping.IsCancellationRequested;
    if (signal.Cancel)
    {
        stopping.Cancel();
    }
    else
    {
        Leftovers.RemoveAllForGood();
    }
}
