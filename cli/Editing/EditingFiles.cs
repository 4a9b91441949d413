namespace FlightMonitor.Cli.Editing;

/// <summary>The files in this folder that editors and shells read, which are part of the program.</summary>
internal static class EditingFiles
{
    public static void Copy(string name, Stream output)
    {
        using var resource = typeof(EditingFiles).Assembly.GetManifestResourceStream(name)!;
        resource.CopyTo(output);
    }
}
