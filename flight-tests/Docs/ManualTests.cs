using System.Text.RegularExpressions;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Docs;

/// <summary>
/// Runs the manual's examples, page by page and in order. A block that names a file is saved, a whole spec is checked, and each
/// <c>$</c> line of a console block is run: the lines under it must appear in its output in order, where <c>...</c> is anything.
/// </summary>
[Parallelizable(ParallelScope.All)]
internal sealed partial class ManualTests
{
    private static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Project.File("docs"), "*.md")
            .Append(Project.File("README.md"))
            .Select(path => Path.GetRelativePath(Project.Root, path))
            .Order();

    private static IEnumerable<string> PagesWithExamples =>
        Pages.Where(page => Blocks(page).Any(block => block.Kind == "console" || IsSpec(block.Kind, block.Text)));

    [TestCaseSource(nameof(PagesWithExamples))]
    public void Every_example_does_what_its_page_says(string page)
    {
        using var scratch = new Scratch();
        Directory.CreateSymbolicLink(scratch.PathOf("specs"), Project.File("specs"));
        Run.Tool("chmod", "+x", scratch.Write("monitor", $"#!/bin/sh\nexec dotnet '{Project.Program}' \"$@\"\n")).Expect();
        foreach (var (kind, named, text) in Blocks(page))
        {
            var file =
                named.Length > 0 ? named
                : YamlName().Match(text) is { Success: true } name && kind == "yaml" ? name.Groups[1].Value
                : null;
            var path = scratch.Write(file ?? "example.txt", text);
            if (IsSpec(kind, text) && !text.Contains("# wrong", StringComparison.Ordinal))
            {
                Run.Monitor("check", path).Expect();
            }

            foreach (var command in kind == "console" ? Command().Matches(text).ToList() : [])
            {
                RunCommand(scratch, command.Groups[1].Value, command.Groups[2].Value);
            }
        }
    }

    [TestCaseSource(nameof(Pages))]
    public void Every_link_leads_to_a_file_and_a_heading(string page)
    {
        var links = Link()
            .Matches(Fence().Replace(File.ReadAllText(Project.File(page)), ""))
            .Select(link => (Path: link.Groups[1].Value, Heading: link.Groups[2].Value));
        var broken = links.Where(link =>
            Path.GetFullPath(link.Path.Length == 0 ? Path.GetFileName(page) : link.Path, Path.GetDirectoryName(Project.File(page))!)
                is var target
            && (!Path.Exists(target) || link.Heading.Length > 0 && !Headings(target).Contains(link.Heading))
        );
        Assert.That(broken, Is.Empty);
    }

    [TestCaseSource(nameof(Pages))]
    public void No_example_is_indented_out_of_these_tests_sight(string page) =>
        Assert.That(File.ReadAllText(Project.File(page)), Does.Not.Match("(?m)^ +```"));

    [Test]
    public void The_readme_lists_every_page()
    {
        var readme = File.ReadAllText(Project.File("README.md"));
        Assert.That(Pages.Where(page => page != "README.md" && !readme.Contains($"({page})", StringComparison.Ordinal)), Is.Empty);
    }

    [Test]
    public void The_page_on_commands_names_every_command_and_option()
    {
        var page = File.ReadAllText(Project.File("docs/commands.md"));
        Assert.That(Words([]).Distinct().Where(word => !Regex.IsMatch(page, $@"[` ]{word}[` ]")), Is.Empty);

        static IEnumerable<string> Words(string[] command)
        {
            var help = Run.Monitor([.. command, "--help"]).Expect().Out.Split("\nCommands:\n");
            var inner = help.Skip(1)
                .SelectMany(list => Regex.Matches(list, @"(?m)^  ([a-z][\w-]*)"))
                .Select(name => name.Groups[1].Value)
                .ToList();
            return
            [
                .. Regex.Matches(help[0], @"(?m)^  (?:-\S, )*(--[\w-]+)").Select(option => option.Groups[1].Value),
                .. inner,
                .. inner.SelectMany(name => Words([.. command, name])),
            ];
        }
    }

    [Test]
    public void The_page_on_results_names_every_field_of_a_run_down_to_its_episodes()
    {
        var page = File.ReadAllText(Project.File("docs/results.md"));
        var examples = Project.File("specs/examples");
        var result = Run.Monitor("replay", $"{examples}/battery.yaml", $"{examples}/synthetic-flight.tlog", "--json", "-").Expect(1).Json;
        var run = result.GetProperty("runs")[0];
        var trigger = run.GetProperty("triggers")[0];
        var fields = new[] { result, run, trigger, trigger.GetProperty("episodes")[0] }.SelectMany(owner => owner.EnumerateObject());
        Assert.That(fields.Select(field => field.Name).Where(name => !page.Contains($"`{name}`", StringComparison.Ordinal)), Is.Empty);
    }

    private static void RunCommand(Scratch scratch, string command, string shown)
    {
        var ran = Run.ToolIn(scratch.Folder, "bash", "-o", "pipefail", "-c", $"PATH=\"$PWD:$PATH\"\nexec 2>&1\n{command}");
        if (ran.Status == 127 && Regex.Match(ran.Out, @"(\S+): command not found") is { Success: true } missing)
        {
            Project.Tool(missing.Groups[1].Value);
        }

        Assert.That(ran.Status, Is.AnyOf(shown.Contains("error", StringComparison.Ordinal) ? [0, 1, 2] : [0, 1]), $"{command}\n{ran.Out}");
        var rest = ran.Out;
        foreach (
            var piece in shown
                .Split('\n')
                .SelectMany(line => line.Split("..."))
                .Select(piece => piece.Trim())
                .Where(piece => piece.Length > 0)
        )
        {
            var at = rest.IndexOf(piece, StringComparison.Ordinal);
            Assert.That(at, Is.Not.Negative, $"{command}\ndid not print\n{piece}\nbut\n{ran.Out}");
            rest = rest[(at + piece.Length)..];
        }
    }

    private static bool IsSpec(string kind, string text) => kind == "yaml" && Regex.IsMatch(text, "(?m)^monitor:");

    private static IEnumerable<(string Kind, string File, string Text)> Blocks(string page) =>
        Fence()
            .Matches(File.ReadAllText(Project.File(page)))
            .Select(block => (block.Groups[1].Value, block.Groups[2].Value, block.Groups[3].Value));

    private static IEnumerable<string> Headings(string path) =>
        File.ReadLines(path)
            .Where(line => line.StartsWith('#'))
            .Select(line => Regex.Replace(line.TrimStart('#').Trim().ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-'));

    [GeneratedRegex(@"(?ms)^```(\w*) ?(\S*)\n(.*?)^```$")]
    private static partial Regex Fence();

    [GeneratedRegex(@"\A# (\S+\.yaml)\n")]
    private static partial Regex YamlName();

    [GeneratedRegex(@"(?m)^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)")]
    private static partial Regex Command();

    [GeneratedRegex(@"(?<=\[[^\]`]*(?:`[^`]*`[^\]`]*)*)\]\(((?:[\w./-]+\.\w+|[\w./-]+/)?)(?:#([\w-]+))?\)(?<!\(\))")]
    private static partial Regex Link();
}
