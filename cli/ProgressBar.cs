using FlightMonitor.Dsl.Text;
using Spectre.Console;

namespace FlightMonitor.Cli;

/// <summary>
/// Shows how far long work has come. Work that ends within a moment, or that nobody watches, shows nothing and pays nothing.
/// </summary>
internal static class ProgressBar
{
    private const int QuietMs = 600;
    private const int RefreshMs = 100;

    /// <param name="total">How much there is to do, or 0 if that is not known.</param>
    /// <param name="work">Is given a way to report each further amount done, from any thread.</param>
    public static T Run<T>(Terminal terminal, string title, Func<long> total, Func<Action<long>?, T> work)
    {
        if (!terminal.ErrorIsInteractive)
        {
            return work(null);
        }

        var done = 0L;
        var working = Task.Factory.StartNew(() => work(more => Interlocked.Add(ref done, more)), TaskCreationOptions.LongRunning);
        if (Task.WaitAny([working], QuietMs) < 0)
        {
            Show(terminal, title, total(), () => Interlocked.Read(ref done), working);
        }

        return working.GetAwaiter().GetResult();
    }

    private static void Show(Terminal terminal, string title, long total, Func<long> done, Task working)
    {
        var console = ErrorConsole.Of(terminal);
        ProgressColumn[] amounts = total > 0 ? [new PercentageColumn(), new RemainingTimeColumn()] : [new ElapsedTimeColumn()];
        console
            .Progress()
            .AutoClear(true)
            .Columns([new TaskDescriptionColumn(), new ProgressBarColumn(), .. amounts])
            .Start(progress =>
            {
                // Ctrl-C ends the process at once, and must not leave the cursor hidden.
                console.Cursor.Show();
                var bar = progress
                    .AddTask(Markup.Escape(PlainText.Visible(title)), maxValue: Math.Max(total, 1))
                    .IsIndeterminate(total == 0);
                while (Task.WaitAny([working], RefreshMs) < 0)
                {
                    bar.Value = total > 0 ? done() : 0;
                }
            });
    }
}
