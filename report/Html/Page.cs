using System.Text;
using FlightMonitor.Report.Assessment;

namespace FlightMonitor.Report.Html;

/// <summary>The body of a page as it is written. It stays under 5 MB by giving up figures first and then details, and counts what it gave up.</summary>
internal sealed class Page
{
    private const int RoomForFigures = 2_800_000;
    private const int RoomForDetails = 3_500_000;
    private const int RoomForRows = 4_000_000;

    private readonly StringBuilder body = new();
    private readonly List<(string Id, string Title)> sections = [];
    private readonly OrderedDictionary<string, long> leftOut = [];
    private long bytes;

    public Markup Body => Markup.Trusted(body.ToString());

    public IReadOnlyList<(string Id, string Title)> Sections => sections;

    public bool HasRoomForFigures => bytes < RoomForFigures;

    public bool HasRoomForDetails => bytes < RoomForDetails;

    /// <summary>Such as "Plots of episodes: 12".</summary>
    public IEnumerable<string> LeftOut => leftOut.Select(entry => $"{entry.Key}: {entry.Value:N0}");

    /// <summary>A verdict as a sign and a word, so that colour is never the only signal.</summary>
    public static Markup Badge(Standing standing, string? word = null) =>
        $"<span class=\"badge {ClassOf(standing)}\"><i aria-hidden=\"true\">{SignOf(standing)}</i>{word ?? standing.Word()}</span>";

    public static string ClassOf(Standing standing) => standing.ToString().ToLowerInvariant();

    public static string SignOf(Standing standing) =>
        standing switch
        {
            Standing.Fired => "✕",
            Standing.Undecided => "?",
            Standing.NoData => "–",
            Standing.Unexercised => "○",
            _ => "✓",
        };

    public void Add(Markup markup)
    {
        var html = markup.ToString();
        body.Append(html).Append('\n');
        bytes += Encoding.UTF8.GetByteCount(html) + 1;
    }

    /// <summary>A heading of the first rank, which the page's contents list.</summary>
    public void Section(string id, string title)
    {
        sections.Add((id, title));
        Add($"<h2 id=\"{id}\">{title}</h2>");
    }

    public void LeaveOut(string what, long count)
    {
        if (count > 0)
        {
            leftOut[what] = leftOut.GetValueOrDefault(what) + count;
        }
    }

    /// <summary>On a narrow screen each row becomes a card.</summary>
    /// <param name="rows">The cells of each.</param>
    public void Table(string kind, IEnumerable<string> headings, IEnumerable<Markup> rows)
    {
        Add(
            $"<table class=\"{kind}\"><thead><tr>{headings.Select(heading => Markup.Of($"<th scope=\"col\">{heading}</th>"))}</tr></thead><tbody>"
        );
        foreach (var row in rows)
        {
            if (bytes < RoomForRows)
            {
                Add($"<tr>{row}</tr>");
            }
            else
            {
                LeaveOut("Rows of tables", 1);
            }
        }

        Add($"</tbody></table>");
    }
}
