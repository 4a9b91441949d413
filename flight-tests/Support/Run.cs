using System.Text;
using System.Text.Json;
using CliWrap.Buffered;
using FlightMonitor.Cli;

namespace FlightMonitor.Tests.Support;

internal sealed record Outcome(int Status, string Out, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    /// <summary>Fails the test, showing all output, unless the status is one of these (0 if none is given).</summary>
    public Outcome Expect(params int[] statuses)
    {
        Assert.That(Status, Is.AnyOf(statuses.Length == 0 ? [0] : statuses), () => Error + Out);
        return this;
    }
}

/// <summary>Runs commands as a user would.</summary>
internal static class Run
{
    /// <summary>The <c>monitor</c> command, in this process.</summary>
    public static Outcome Monitor(params string[] arguments) => Monitor([], arguments);

    public static Outcome Monitor(byte[] input, params string[] arguments)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var terminal = new Terminal(new MemoryStream(input), output, TextWriter.Synchronized(error), CancellationToken.None);
        var status = CommandLine.Run(arguments, terminal);
        return new(status, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>An installed program by name, or any program by its path.</summary>
    public static Outcome Tool(string program, params string[] arguments) => ToolIn(Project.Root, program, arguments);

    public static Outcome ToolIn(string folder, string program, params string[] arguments)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        var result = CliWrap
            .Cli.Wrap(Path.IsPathRooted(program) ? program : Project.Tool(program))
            .WithArguments(arguments)
            .WithWorkingDirectory(folder)
            .WithValidation(CliWrap.CommandResultValidation.None)
            .ExecuteBufferedAsync(patience.Token)
            .GetAwaiter()
            .GetResult();
        return new(result.ExitCode, result.StandardOutput, result.StandardError);
    }
}
