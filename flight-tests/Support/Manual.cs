using System.Text.RegularExpressions;

namespace FlightMonitor.Tests.Support;

/// <summary>For the examples in the manual that need a test of their own.</summary>
internal static class Manual
{
    /// <summary>The text of the page's one block with this fence.</summary>
    public static string Block(string page, string fence) =>
        Regex
            .Matches(
                File.ReadAllText(Project.File($"docs/{page}")),
                $"^```{Regex.Escape(fence)}\n(.*?)^```",
                RegexOptions.Singleline | RegexOptions.Multiline
            )
            .Single()
            .Groups[1]
            .Value;
}
