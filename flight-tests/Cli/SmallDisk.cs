using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Cli;

/// <summary>A real file system of a few kilobytes. A child holds it in a mount namespace of its own, so it goes with the child.</summary>
internal sealed class SmallDisk : IDisposable
{
    private readonly Scratch mountPoint = new();
    private readonly Child holder;

    public SmallDisk(int kilobytes, string mode)
    {
        holder = new(
            "sh",
            "-c",
            $"unshare -rm sh -c 'mount -t tmpfs -o size={kilobytes}k,{mode} none \"$0\" && echo holder $$ && read _' \"$0\" || echo holder none",
            mountPoint.Folder
        );
        var id = holder.Await("holder ").Split(' ')[1];
        Folder = $"/proc/{id}/root{mountPoint.Folder}";
        if (id == "none")
        {
            Dispose();
            Assert.Ignore("this system lets no test mount a file system of its own");
        }
    }

    public string Folder { get; }

    public IEnumerable<string> Files =>
        Directory.GetFiles(Folder, "*", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(Folder, path));

    public void Dispose()
    {
        holder.Dispose();
        mountPoint.Dispose();
    }
}
