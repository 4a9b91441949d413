using FlightMonitor.CodegenC;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Differential.Engines;

/// <summary>A C compiler with its flags, and the emulator that runs what it builds, if that needs one.</summary>
internal sealed record Toolchain(string Compiler, IReadOnlyList<string> Flags, string? Emulator = null)
{
    public static readonly Toolchain Sanitized = new(
        "gcc",
        ["-O0", "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
    );

    /// <summary>The quickest to build, for long campaigns.</summary>
    public static readonly Toolchain Plain = new("gcc", ["-O0", "-pipe"]);

    /// <summary>Some warnings, and some ways to exploit undefined behaviour, come only with the optimizer.</summary>
    public static readonly Toolchain Optimized = new("gcc", ["-O2"]);
}

/// <summary>Builds the flight code of many samples as one program, and runs each on its log.</summary>
internal static class CHost
{
    public static readonly string[] Strict = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror"];

    /// <summary>How the C of each trial, which must have been loaded, departs from the definitions.</summary>
    public static IReadOnlyList<Departure?> Judge(IReadOnlyList<Trial> trials, Toolchain toolchain)
    {
        var outcome = Play(trials, toolchain);
        if (outcome.Status == 0)
        {
            var said = outcome.Out.Split("monitor\n")[1..];
            Assert.That(said, Has.Length.EqualTo(trials.Count), "The host did not run every monitor.");
            return
            [
                .. said.Select(
                    (text, i) =>
                        trials[i].Referee.Judge(Parse(text, trials[i].Sample.Triggers.Count), hasFlightRooms: true).FirstOrDefault()
                ),
            ];
        }

        if (trials.Count == 1)
        {
            var warning = outcome.Error.Split("[-Werror=") is [_, var rest, ..] ? rest.Split(']')[0] : "failure";
            return [new($"C {warning}", outcome.Error)];
        }

        // The files that the tools name are the suspects. If they name none, halving finds the culprit.
        var suspects = trials.Where(trial => outcome.Error.Contains($"{trial.Sample.Name}.c:", StringComparison.Ordinal)).ToList();
        var groups =
            suspects.Count > 0
                ? suspects.Select(trial => new[] { trial }).Append([.. trials.Except(suspects)])
                : trials.Chunk((trials.Count + 1) / 2);
        var verdicts = groups.Where(group => group.Length > 0).SelectMany(group => group.Zip(Judge(group, toolchain))).ToDictionary();
        return [.. trials.Select(trial => verdicts[trial])];
    }

    private static Outcome Play(IReadOnlyList<Trial> trials, Toolchain toolchain)
    {
        using var scratch = new Scratch();
        var glue = new List<string> { "#include \"host.h\"" };
        foreach (var trial in trials)
        {
            var code = new CMonitor(trial.Program!, new() { Shape = CShape.Core });
            code.Files.ToList().ForEach(file => scratch.Write(file.Name, file.Text));
            glue.Add(HostSource.Glue(trial.Sample, trial.Program!, code.Names));
        }

        glue.Add($"const monitor_t *const monitors[] = {{{string.Join(", ", trials.Select(trial => $"&host_{trial.Sample.Name}"))}}};\n");
        scratch.Write("glue.c", string.Join('\n', glue));
        File.WriteAllLines(
            scratch.PathOf("script"),
            trials.SelectMany((trial, i) => HostSource.Script(i, trial.Sample, trial.Referee.Schedule))
        );
        var (folder, host) = (Project.File("flight-tests/Differential/Engines"), scratch.PathOf("host"));
        var built = Run.ToolIn(
            scratch.Folder,
            toolchain.Compiler,
            [.. Strict, .. toolchain.Flags, "-I", folder, "glue.c", $"{folder}/host.c", "-o", host, "-lm"]
        );
        return built.Status != 0
            ? built
            : Run.ToolIn(scratch.Folder, toolchain.Emulator ?? host, toolchain.Emulator is null ? ["script"] : [host, "script"]);
    }

    private static Observation Parse(string text, int triggers)
    {
        var seen = new Observation(triggers);
        long? stepUs = null;
        foreach (var parts in text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(';')))
        {
            var words = parts[0].Split(' ');
            var numbers = Array.ConvertAll(words[1..], long.Parse);
            if (words[0] == "verdict")
            {
                var arguments = parts[1..]
                    .Select(part => Array.ConvertAll(part.Split(' '), long.Parse))
                    .Select(bits => bits[0] == 0 ? null : bits[1..]);
                seen.Reports[(int)numbers[0]].Add(new(numbers[1], numbers[2], (Verdict)numbers[3], seen.Steps.Count - 1, [.. arguments]));
            }
            else if (words[0] == "faults")
            {
                seen.RoomFaults = numbers[1];
                seen.Steps.AddRange(stepUs is { } timeUs ? [new StepSeen(timeUs, numbers[0] - numbers[1], numbers[1])] : []);
            }
            else
            {
                stepUs = words[0] == "step" ? numbers[0] : null;
            }
        }

        return seen;
    }
}
