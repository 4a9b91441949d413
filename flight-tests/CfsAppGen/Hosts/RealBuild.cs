using System.Text.Json;
using FlightMonitor.CfsAppGen.HeaderImport;

namespace FlightMonitor.Tests.CfsAppGen.Hosts;

/// <summary>A cFS that someone has built for this machine, with CMake's list of its compile commands.</summary>
internal sealed record RealBuild(string Folder)
{
    public string Programs => Path.Combine(Folder, "exe", "cpu1");

    public string CompileCommandsFile =>
        Directory.GetFiles(Path.Combine(Folder, "native"), "compile_commands.json", SearchOption.AllDirectories).FirstOrDefault()
        ?? throw new InvalidOperationException($"{Folder} was built without CMAKE_EXPORT_COMPILE_COMMANDS=ON.");

    /// <summary>The flags that the build gives its own apps, warnings too.</summary>
    public string[] AppFlags
    {
        get
        {
            var commands = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(CompileCommandsFile)).EnumerateArray();
            var app = commands.First(entry => entry.GetProperty("file").GetString()!.EndsWith("ci_lab_app.c", StringComparison.Ordinal));
            return [.. CompileCommands.Words(app.GetProperty("command").GetString()!).Skip(1).TakeWhile(word => word != "-o")];
        }
    }

    public static RealBuild Of(Host host) => new(Named(Cfs.IsOld(host) ? "CFE67_BUILD" : "CFS_BUILD"));

    /// <summary>The folder that a variable names. Skips the test if it is not set.</summary>
    public static string Named(string variable)
    {
        var folder = Environment.GetEnvironmentVariable(variable);
        if (string.IsNullOrEmpty(folder))
        {
            Assert.Ignore($"{variable} is not set");
        }

        return Path.GetFullPath(folder);
    }
}
