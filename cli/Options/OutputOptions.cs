using System.CommandLine;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Report;
using FlightMonitor.Report.Evidence;
using FlightMonitor.Report.Html;
using FlightMonitor.Report.Json;
using FlightMonitor.Report.Tables;
using FlightMonitor.Report.Text;

namespace FlightMonitor.Cli.Options;

/// <summary><c>--json</c>, <c>--html</c>, <c>--junit</c> and <c>--csv</c>.</summary>
internal sealed class OutputOptions
{
    private readonly List<Output> outputs =
    [
        new(Named("--json", "the results as JSON"), Depth.Figures, WriteJson),
        new(Named("--html", "a report for a reviewer, as one HTML file"), Depth.Figures, HtmlReport.Write),
        new(Named("--junit", "JUnit XML, for continuous integration"), Depth.Margins, JUnit.Write),
    ];

    /// <param name="hasFlights">Whether the command has episodes for <c>--csv</c> to list.</param>
    public OutputOptions(Command command, bool hasFlights = true)
    {
        if (hasFlights)
        {
            outputs.Add(
                new(
                    Named("--csv", "a CSV with a row for each episode"),
                    Depth.Margins,
                    (dossier, stream) => ResultCsv.Write(dossier.Flights!, stream)
                )
            );
        }

        outputs.ForEach(output => command.Options.Add(output.Option));
    }

    public static Option<string> Named(string name, string what) =>
        new(name) { Description = $"Write {what}; - is standard output.", HelpName = "FILE" };

    public static TextPage PageOf(Terminal terminal) =>
        new(
            terminal.Out,
            terminal.OutIsInteractive && terminal.AllowsColour,
            terminal.OutIsInteractive && !Console.IsOutputRedirected ? Console.WindowWidth - 1 : null
        );

    /// <summary>The names of the options that were given.</summary>
    public IEnumerable<string> Given(ParseResult parsed) => Chosen(parsed).Select(output => output.Option.Name);

    /// <summary>How much evidence they show.</summary>
    public Depth Needs(ParseResult parsed) =>
        Chosen(parsed).Aggregate(Depth.None, (most, output) => output.Needs > most ? output.Needs : most);

    public bool TakesStandardOutput(ParseResult parsed) => Chosen(parsed).Any(output => parsed.GetValue(output.Option) == "-");

    /// <summary>Refuses, before any long work, outputs that cannot be written or would overwrite one another or an input.</summary>
    /// <param name="others">The command's other outputs.</param>
    /// <param name="growing">Its options for files that it writes as it goes.</param>
    public void Check(ParseResult parsed, IEnumerable<string> inputs, Option<string>[]? others = null, Option<string>[]? growing = null)
    {
        var taken = new Dictionary<string, string>();
        foreach (var option in outputs.Select(output => output.Option).Concat(others ?? []).Concat(growing ?? []))
        {
            if (parsed.GetValue(option) is not { } path)
            {
                continue;
            }

            var (place, grows) = (PlaceOf(path), growing?.Contains(option) == true);
            if (place != "/dev/null" && !taken.TryAdd(place, option.Name))
            {
                throw new UserErrorException($"{taken[place]} and {option.Name} both write to {(path == "-" ? "standard output" : path)}.");
            }

            if (path == "-" ? grows : inputs.Any(input => PlaceOf(input) == place))
            {
                throw new UserErrorException(
                    $"{option.Name} {path} {(path == "-" ? "needs a file" : "would overwrite a file that this command reads")}."
                );
            }

            // In `--json *.tlog` the first log stands where the output's name should.
            if (!grows && File.Exists(place) && new FileInfo(place).Length > 0 && (LogNames.IsOfLog(path) || LogNames.IsPacked(path)))
            {
                throw new UserErrorException(
                    $"{option.Name} {path} would overwrite what looks like a log. Give {option.Name} a file of its own."
                );
            }

            // Opening a device or a pipe may itself have an effect.
            if (path != "-" && (path == "" || !Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal)))
            {
                new AtomicFile(path).Dispose();
            }
        }
    }

    public void Write(ParseResult parsed, Terminal terminal, Dossier dossier)
    {
        foreach (var output in Chosen(parsed))
        {
            terminal.WriteResult(parsed.GetRequiredValue(output.Option), stream => output.Write(dossier, stream));
        }
    }

    private static void WriteJson(Dossier dossier, Stream stream)
    {
        if (dossier.Flights is { } flights)
        {
            ResultJson.Write(flights, stream);
        }
        else
        {
            ResultJson.Write(dossier.Proofs!, stream);
        }
    }

    private static string PlaceOf(string path) =>
        path is "-" or "" ? path
        : File.Exists(path) && File.ResolveLinkTarget(path, returnFinalTarget: true) is { } target ? target.FullName
        : Path.GetFullPath(path);

    private IEnumerable<Output> Chosen(ParseResult parsed) => outputs.Where(output => parsed.GetValue(output.Option) is not null);

    private sealed record Output(Option<string> Option, Depth Needs, Action<Dossier, Stream> Write);
}
