namespace FlightMonitor.Dsl.Files;

/// <summary>The drafts and temporary folders that would be left behind if a signal ended the process now.</summary>
internal static class Leftovers
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Paths = [];

    public static T Create<T>(string path, Func<T> create)
    {
        lock (Gate)
        {
            var made = create();
            Paths.Add(path);
            return made;
        }
    }

    public static string TemporaryFolder(string prefix)
    {
        lock (Gate)
        {
            try
            {
                var folder = Directory.CreateTempSubdirectory(prefix).FullName;
                Paths.Add(folder);
                return folder;
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                throw new UserErrorException(
                    $"{Path.GetTempPath()}: no temporary folder can be made here. Set TMPDIR to a folder that can be written.",
                    e
                );
            }
        }
    }

    /// <summary>A signal's handler waits for this work, which must be short.</summary>
    public static void Uninterrupted(Action work)
    {
        lock (Gate)
        {
            work();
        }
    }

    public static void Remove(string path)
    {
        lock (Gate)
        {
            Paths.Remove(path);
            try
            {
                if (Directory.Exists(path))
                {
                    Directory.Delete(path, recursive: true);
                }
                else
                {
                    File.Delete(path);
                }
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                // Windows keeps a loaded library's file. No result depends on the removal.
            }
        }
    }

    /// <summary>For a process that is about to end. The gate stays shut, so no other thread starts or finishes a file meanwhile.</summary>
    public static void RemoveAllForGood()
    {
        Gate.Enter();
        Paths.ToList().ForEach(Remove);
    }
}
