using FlightMonitor.Dsl.Text;
using FlightMonitor.Prover;
using Spectre.Console;

namespace FlightMonitor.Cli.Proofs;

/// <summary>Shows what a proof that takes more than a moment is working on.</summary>
internal static class ProofProgress
{
    private const int QuietMs = 600;
    private const int RefreshMs = 100;

    public static ProofReport Run(Terminal terminal, ProofRun run)
    {
        var working = Worker.Start(run.Run);
        if (terminal.ErrorIsInteractive && Task.WaitAny([working], QuietMs) < 0)
        {
            var console = ErrorConsole.Of(terminal);
            console
                .Status()
                .Start(
                    "Proving",
                    shown =>
                    {
                        // A second Ctrl-C ends the process at once, and must not leave the cursor hidden.
                        console.Cursor.Show();
                        do
                        {
                            shown.Status = Markup.Escape(PlainText.Visible(run.Status));
                        } while (Task.WaitAny([working], RefreshMs) < 0);
                    }
                );
        }

        return working.GetAwaiter().GetResult();
    }
}
