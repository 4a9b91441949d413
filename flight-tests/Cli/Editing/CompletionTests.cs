using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Cli.Editing;

internal sealed class CompletionTests
{
    [TestCase("", "words", "replay", "suggest")]
    [TestCase("gen", "words", "c", "replay")]
    [TestCase("replay", "files", "copter", "standard-library")]
    [TestCase("replay --set N=1 --strict", "files", "px4", "pack_common")]
    [TestCase("replay copter", "files", "--json", "copter")]
    [TestCase("replay copter a.tlog --fail-on", "words", "critical", "--json")]
    [TestCase("replay copter a.tlog --format", "words", "ulog", "--json")]
    [TestCase("replay copter a.tlog --engine", "words", "c", "--json")]
    [TestCase("gen c copter", "words", "--copilot", "copter")]
    [TestCase("check copter --help", "files", "plane", "check")]
    [TestCase("completion", "words", "fish", "copter")]
    public void Suggestions_follow_the_words_so_far(string words, string kind, string offered, string notOffered)
    {
        var lines = Run.Monitor(["suggest", "--", .. words.Split(' ', StringSplitOptions.RemoveEmptyEntries)]).Expect().Out.Split('\n');
        Assert.That(lines[0], Is.EqualTo(kind));
        Assert.That(lines, Does.Contain(offered).And.Not.Contain(notOffered));
    }

    [TestCase("bash", "--norc", "source <(monitor completion bash)")]
    [TestCase("zsh", "-f", "autoload compinit; compinit -u -D; source <(monitor completion zsh)")]
    [TestCase("fish", "--no-config", "monitor completion fish | source")]
    public void Tab_completes_a_command_a_pack_a_file_an_option_and_its_value(string shell, string bare, string setUp)
    {
        using var scratch = new Scratch();
        var tmux = Project.Tool("tmux");
        scratch.Write("a flight.tlog", "");
        var program = scratch.Write(
            "bin/monitor",
            $"#!/bin/sh\ncase $1 in replay) printf '<%s>' \"$@\"; echo ' ran';; *) exec dotnet '{Project.Program}' \"$@\";; esac\n"
        );
        Run.Tool("chmod", "+x", program).Expect();
        string[] environment = [$"PATH={scratch.PathOf("bin")}:{Environment.GetEnvironmentVariable("PATH")}", $"HOME={scratch.Folder}"];

        // A shell saves its history as it ends, which would race with the removal of its home.
        Tmux(["new-session", "-d", "-x", "200", "env", "HISTFILE=", "fish_history=", .. environment, Project.Tool(shell), bare]);
        try
        {
            Tmux("send-keys", $"{setUp}; printf 'set%s\\n' up", "Enter");
            Await("setup");
            Tmux("send-keys", "monitor repl", "Tab", "copt", "Tab", "a", "Tab", "-", "-", "fail", "Tab", "crit", "Tab", "Enter");
            Assert.That(Await(" ran"), Does.Contain("<replay><copter><a flight.tlog><--fail-on><critical> ran"));
        }
        finally
        {
            Tmux("kill-server");
        }

        string Tmux(params string[] arguments) =>
            Run.ToolIn(scratch.Folder, tmux, ["-S", scratch.PathOf("socket"), "-f", "/dev/null", .. arguments]).Expect().Out;

        string Await(string text)
        {
            Assert.That(() => Tmux("capture-pane", "-p"), Does.Contain(text).After(120_000, 100));
            return Tmux("capture-pane", "-p");
        }
    }
}
