using System.Diagnostics;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Cli;

/// <summary>A program that runs beside a test, which waits for what it prints and never for a fixed time.</summary>
internal sealed class Child : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process process;
    private readonly List<string> lines = [];
    private int awaited;

    public Child(string program, params string[] arguments)
    {
        process = Process.Start(
            new ProcessStartInfo(Project.Tool(program), arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    /// <summary>Both of its outputs so far.</summary>
    public string Printed
    {
        get
        {
            lock (lines)
            {
                return string.Join('\n', lines);
            }
        }
    }

    public void Tell(params string[] commands) => Array.ForEach(commands, process.StandardInput.WriteLine);

    /// <summary>The first line that contains this, after the one that was last waited for.</summary>
    public string Await(string text)
    {
        lock (lines)
        {
            var waited = Stopwatch.StartNew();
            int found;
            while ((found = lines.FindIndex(awaited, line => line.Contains(text, StringComparison.Ordinal))) < 0)
            {
                Assert.That(waited.Elapsed < Patience, () => $"'{text}' was never printed:\n{Printed}");
                System.Threading.Monitor.Wait(lines, 1000);
            }

            awaited = found + 1;
            return lines[found];
        }
    }

    /// <summary>Sends a signal, and gives the exit status.</summary>
    public int Stop(string signal)
    {
        Run.Tool("bash", "-c", $"kill -{signal} {process.Id}").Expect();
        Assert.That(process.WaitForExit(Patience), Printed);
        process.WaitForExit();
        return process.ExitCode;
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs printed)
    {
        lock (lines)
        {
            lines.Add(printed.Data ?? "");
            System.Threading.Monitor.PulseAll(lines);
        }
    }
}
