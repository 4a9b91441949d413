namespace FlightMonitor.Tests.Support;

/// <summary>Finds the checkout, and what tests need from outside it.</summary>
internal static class Project
{
    public static string Root { get; } = FindRoot();

    /// <summary>The built program, for a test that needs a process of its own: run it with <c>dotnet</c>.</summary>
    public static string Program => Path.Combine(Root, "artifacts", "bin", "FlightMonitor.Cli", "release", "monitor.dll");

    public static string File(string relative) => Path.Combine(Root, relative);

    /// <summary>A path in the reference material beside the checkout. Skips the test when it is not there.</summary>
    public static string Shared(string relative)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));
        if (!Path.Exists(path))
        {
            Assert.Ignore($"../shared/{relative} is not there");
        }

        return path;
    }

    /// <summary>An installed program's path. A missing one skips the test, or fails it under <c>./test --install</c>.</summary>
    public static string Tool(string name)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(System.IO.File.Exists);
        Need(path is not null, name);
        return path!;
    }

    /// <summary>Treats something else that <c>./test --install</c> provides as <see cref="Tool"/> treats a program.</summary>
    public static void Need(bool installed, string what)
    {
        if (installed)
        {
            return;
        }

        if (Environment.GetEnvironmentVariable("MONITOR_TESTS_NEED_TOOLS") is { Length: > 0 })
        {
            Assert.Fail($"{what} is not installed");
        }

        Assert.Ignore($"{what} is not installed");
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "Monitor.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
