using System.Text;
using FlightMonitor.Bridge.Results;

namespace FlightMonitor.Report.Html.Charts;

/// <summary>
/// Rows over one time axis. Lines are SVG that stretches, and words are HTML that does not, so it reads at any width. The script
/// zooms by widening each row's <c>span</c>, and reads times back from the paths.
/// </summary>
internal sealed class Chart(long startUs, long endUs)
{
    private const int Height = 1000;

    private readonly Scale time = new(startUs / 1e6, Math.Max(endUs, startUs + 1.0) / 1e6);
    private readonly List<Markup> rows = [];
    private readonly HashSet<long> states = [];
    private Markup shade;

    /// <summary>Shades episodes in the rows that follow.</summary>
    public void Shade(IEnumerable<EpisodeOutcome> episodes, EpisodeOutcome own) =>
        shade = Drawing(
            Markup.Join(
                [
                    Bars("shade other", SpansOf(episodes.Where(episode => episode.FirstStep != own.FirstStep)), -Height, 2 * Height, 500),
                    Bars("shade", SpansOf([own]), -Height, 2 * Height),
                ]
            )
        );

    /// <param name="mark">A moment to point out.</param>
    public void Add(Plot plot, long? mark = null)
    {
        var scale = Scale.Around(
            [.. plot.Series.SelectMany(series => series.Values).Concat(plot.Thresholds.Select(limit => limit.Value)).Where(double.IsFinite)]
        );
        var ticks = scale.Ticks(5).ToList();
        var legend = plot.Series.Select(
            (series, i) => Markup.Of($"<span class=\"key s{i % 4}\"><code>{series.Name}</code> <output></output></span>")
        );
        var grid = Markup.Of($"<path class=\"grid\" d=\"{ticks.Select(tick => Markup.Of($"M0 {Y(scale, tick)}H{Scale.Width}"))}\"/>");
        var limits = plot.Thresholds.Select(limit => Markup.Of($"<path class=\"limit\" d=\"M0 {Y(scale, limit.Value)}H{Scale.Width}\"/>"));
        var pointer = mark is { } us ? Markup.Of($"<path class=\"mark\" d=\"M{X(us)} 0V{Height}\"/>") : Markup.None;
        Row(
            "plot",
            $"{legend}{Markup.Maybe(plot.Unit, unit => $"<span class=\"unit\">in {unit}</span>")}",
            Drawing($"{grid}{limits}{pointer}{plot.Series.Select((series, i) => Line(series, i, scale))}"),
            $"{ticks.Select(tick => Markup.Of($"<span class=\"y\" style=\"top:{Y(scale, tick) / 10.0:0.#}%\">{tick.ToString(Math.Abs(tick) < 1e7 ? "G9" : "G4")}</span>"))}{plot.Thresholds.Select(Label)}"
        );

        Markup Label(Threshold limit) =>
            $"<span class=\"limit-label{(Y(scale, limit.Value) < 180 ? " under" : "")}\" style=\"top:{Y(scale, limit.Value) / 10.0:0.#}%\">{limit.Label}</span>";
    }

    public void Add(Lane lane)
    {
        var changes = lane.TimesUs.Zip(lane.States).ToList();
        var spans = changes
            .Select(
                (change, i) =>
                    (State: change.Second, From: X(change.First), To: i + 1 < changes.Count ? X(changes[i + 1].First) : Scale.Width)
            )
            .ToList();
        states.UnionWith(spans.Select(span => span.State).Where(state => lane.Names is null || state == Lane.Mixed));
        var drawn = lane.Names is { } names
            ? Markup.Of(
                $"{Drawing(Kind("mixed", Lane.Mixed, 300, 700))}{spans.Where(span => span.State >= 0 && span.State < names.Count).Select(span => Named(names[(int)span.State], span))}"
            )
            : Drawing(
                $"{Kind("false", 0, 850, 850)}{Kind("undecided", Lane.Undecided, 500, 500)}{Kind("mixed", Lane.Mixed, 450, 850)}{Kind("true", 1, 150, 850)}"
            );
        Row("lane", $"<code style=\"padding-left:{Math.Clamp(lane.Depth, 0, 6) * 0.6:0.#}em\">{lane.Label}</code>", drawn);

        Markup Kind(string kind, long state, int top, int bottom) =>
            Bars(kind, spans.Where(span => span.State == state).Select(span => (span.From, span.To)), top, bottom);

        static Markup Named(string name, (long State, long From, long To) span) =>
            $"<span class=\"state n{span.State % 6}\" style=\"left:{Percent(span.From)};width:{Percent(span.To - span.From)}\">{name}</span>";
    }

    /// <summary>A trigger's row in a timeline. Episodes closer than <paramref name="grain"/> are drawn as one.</summary>
    public void Add(TriggerOutcome trigger, Markup label, int grain)
    {
        var (checkedUs, openUs) = (trigger.Evidence?.FirstUs, trigger.Evidence?.UndecidedFromUs);

        // Beyond the episodes that are listed, only the second pass knows where it fired.
        var listedUs = trigger.Episodes is [.., var last] ? last.EndUs : startUs;
        var lane = trigger.Evidence?.Verdicts;
        IEnumerable<(long, long)> unlisted =
            trigger.EpisodeCount == trigger.Episodes.Count ? []
            : lane is null ? [(X(listedUs), Scale.Width)]
            : lane
                .TimesUs.Zip(lane.TimesUs.Skip(1).Append(endUs), lane.States)
                .Where(span => span.Third is 1 or Lane.Mixed && span.Second > listedUs)
                .Select(span => (X(Math.Max(span.First, listedUs)), X(span.Second)));

        // Nor does anything else know from when and until when it was checked.
        var checks = Bars("clear", checkedUs is { } fromUs ? [(X(fromUs), X(openUs ?? endUs))] : [], 500, 500);
        var open = Bars("undecided", openUs is { } us ? [(X(us), Scale.Width)] : [], 500, 500);
        Row(
            "lane",
            label,
            Drawing($"{checks}{open}{Bars("mixed", unlisted, 300, 700, grain)}{Bars("fires", SpansOf(trigger.Episodes), 150, 850, grain)}")
        );
    }

    /// <summary>A row of marks at moments, each with a text that shows on hover.</summary>
    public void Add(string label, IEnumerable<(long TimeUs, string Text, bool IsGrave)> moments) =>
        Row(
            "lane",
            $"<span>{label}</span>",
            Markup.Join(
                moments.Select(moment =>
                    Markup.Of(
                        $"<span class=\"moment{(moment.IsGrave ? " grave" : "")}\" style=\"left:{Percent(X(moment.TimeUs))}\" title=\"{Words.Time(moment.TimeUs)}: {moment.Text}\"></span>"
                    )
                )
            )
        );

    /// <summary>The key to the lanes that it has.</summary>
    public Markup Key() =>
        Markup.Join(
            new (long State, string Kind, string Meaning)[]
            {
                (1, "true", "true"),
                (0, "false", "false"),
                (Lane.Undecided, "undecided", "undecided"),
                (Lane.Mixed, "mixed", "changing too fast to draw"),
            }
                .Where(entry => states.Contains(entry.State))
                .Select(entry => Swatch(entry.Kind, entry.Meaning))
        );

    public static Markup Swatch(string kind, string meaning) => $"<span class=\"swatch {kind}\">{meaning}</span> ";

    public Markup Finish(string description, Markup caption)
    {
        var ticks = time.Ticks(8).Select(tick => Markup.Of($"<span style=\"left:{time.Share(tick) * 100:0.##}%\">{tick:G12}</span>"));
        return $"""
            <figure class="chart" data-from="{time.Low:R}" data-to="{time.High:R}" aria-label="{description}">{rows}
            <div class="row axis"><div class="label">Time in seconds</div><div class="area">{ticks}</div></div>
            <figcaption>{caption}</figcaption></figure>
            """;
    }

    private static long Y(Scale scale, double value) => Height - (long)Math.Round(scale.Share(value) * Height);

    private static string Percent(long x) => $"{100.0 * x / Scale.Width:0.###}%";

    private static Markup Drawing(Markup content) =>
        $"<svg viewBox=\"0 0 {Scale.Width} {Height}\" preserveAspectRatio=\"none\" aria-hidden=\"true\">{content}</svg>";

    private static Markup Bars(string kind, IEnumerable<(long From, long To)> spans, int top, int bottom, int grain = 0)
    {
        List<(long From, long To)> joined = [];
        foreach (var span in spans)
        {
            if (joined is [.., var last] && span.From - last.To <= grain)
            {
                joined[^1] = (last.From, span.To);
            }
            else
            {
                joined.Add(span);
            }
        }

        var path = string.Concat(joined.Select(span => $"M{span.From} {top}H{span.To}{(top == bottom ? "" : $"V{bottom}H{span.From}z")}"));
        return path == "" ? Markup.None : $"<path class=\"{kind}\" d=\"{Markup.Trusted(path)}\"/>";
    }

    private long X(long us) => time.X(us / 1e6);

    private IEnumerable<(long From, long To)> SpansOf(IEnumerable<EpisodeOutcome> episodes) =>
        episodes
            .Where(episode => episode.EndUs >= startUs && episode.StartUs <= endUs)
            .Select(episode => (X(episode.StartUs), X(episode.EndUs)));

    // A monitor holds each value until the next, so the line has steps. Each point has one M or one H, by which the script finds its time.
    private Markup Line(Series series, int index, Scale scale)
    {
        var (path, values, isDrawing) = (new StringBuilder(), new List<string>(), false);
        foreach (var (us, value) in series.TimesUs.Zip(series.Values))
        {
            if (isDrawing || double.IsFinite(value))
            {
                path.Append(
                    !isDrawing ? $"M{X(us)} {Y(scale, value)}"
                    : double.IsFinite(value) ? $"H{X(us)}V{Y(scale, value)}"
                    : $"H{X(us)}"
                );
                values.Add(value.ToString(Math.Abs(value) > 20 * (scale.High - scale.Low) ? "G10" : "G5"));
                isDrawing = double.IsFinite(value);
            }
        }

        path.Append(isDrawing ? $"H{Scale.Width}" : "");
        return $"<path class=\"series s{index % 4}\" d=\"{Markup.Trusted(path.ToString())}\" data-values=\"{Markup.Trusted(string.Join(' ', values))}\"/>";
    }

    private void Row(string kind, Markup label, Markup drawn, Markup over = default) =>
        rows.Add(
            $"\n<div class=\"row {kind}\"><div class=\"label\">{label}</div><div class=\"area\"><div class=\"clip\"><div class=\"span\">{shade}<div class=\"drawn\">{drawn}</div></div></div>{over}</div></div>"
        );
}
