using System.ComponentModel;
using CliWrap;
using CliWrap.Buffered;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.CfsAppGen.HeaderImport;

/// <summary>The mission's C compiler, with the flags that decide what it sees in a header.</summary>
internal sealed record CompilerSetup(string Program, IReadOnlyList<string> Flags)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>The folders that the flags add to the search for headers, in order.</summary>
    public IEnumerable<string> IncludeFolders =>
        Flags.Zip(Flags.Skip(1)).Where(pair => pair.First is "-I" or "-isystem" or "-iquote" or "-idirafter").Select(pair => pair.Second);

    public string? Find(string header) => IncludeFolders.Select(folder => Path.Combine(folder, header)).FirstOrDefault(File.Exists);

    public BufferedCommandResult Run(params IEnumerable<string> arguments)
    {
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            return Cli.Wrap(Program)
                .WithArguments([.. Flags, .. arguments])
                .WithEnvironmentVariables(environment => environment.Set("LC_ALL", "C"))
                .WithValidation(CommandResultValidation.None)
                .ExecuteBufferedAsync(patience.Token)
                .GetAwaiter()
                .GetResult();
        }
        catch (Exception e) when (e is Win32Exception or InvalidOperationException)
        {
            throw new UserErrorException($"the C compiler '{Program}' could not be started. Name the mission's compiler with --cc.", e);
        }
        catch (OperationCanceledException e)
        {
            throw new UserErrorException($"the C compiler '{Program}' did not finish in {Patience.TotalMinutes} minutes", e);
        }
    }
}
