using System.Buffers;
using System.Text.RegularExpressions;
using FlightMonitor.CfsAppGen.Fragments;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.CfsAppGen.HeaderImport;

/// <summary>Puts questions about some headers to their compiler, as small C files in a temporary folder.</summary>
internal sealed partial class HeaderProbe(CompilerSetup compiler, IReadOnlyList<string> headers) : IDisposable
{
    private const string Marker = "flight_monitor_probe_";

    private static readonly SearchValues<char> NotInExpressions = SearchValues.Create("{};\"'#\\@`");

    private readonly string folder = Leftovers.TemporaryFolder("monitor-import-");
    private readonly string includes = string.Concat(headers.Select(header => $"#include \"{header}\"\n"));

    private string Source => Path.Combine(folder, "probe.c");

    public Preprocessed Preprocess() => new(Ask(includes, "-E", "-dD"), [.. headers.Select(header => Path.GetDirectoryName(header)!)]);

    /// <summary>An object that describes every type of the headers.</summary>
    public byte[] CompileTypes()
    {
        // The library that reads the description knows DWARF 4 and no later version.
        Ask($"{includes}int {Marker}types = 1;\n", [.. ObjectFlags(), "-gdwarf-4", "-fno-eliminate-unused-debug-types"]);
        return ReadObject();
    }

    /// <summary>The values of those names that are constant numbers. Only the compiler can tell which they are, so it is asked.</summary>
    public IReadOnlyList<FragmentConstant> Evaluate(IReadOnlyList<string> names, bool isClang)
    {
        var open = Expand(names);
        while (true)
        {
            var probes = open.Select(
                (probe, i) =>
                    $"const struct {Marker}t {Marker}{i} = {{1, (({probe.Text}) * 0 + 1) / 2 == 0, "
                    + $"({probe.Text}) < 0, (unsigned long long)({probe.Text}), (double)({probe.Text})}};\n"
            );
            File.WriteAllText(
                Source,
                $"{includes}struct {Marker}t {{ unsigned long long set, whole, negative, bits; double real; }};\n"
                    + $"#line 1 \"{Marker}\"\n{string.Concat(probes)}"
            );
            var result = compiler.Run([.. ObjectFlags(), isClang ? "-ferror-limit=0" : "-fmax-errors=0", Source]);
            if (result.IsSuccess)
            {
                return ObjectFile.Read(
                    ReadObject(),
                    compiled =>
                        open.Select((probe, i) => Constant(probe, compiled.Words($"{Marker}{i}"))).OfType<FragmentConstant>().ToList()
                );
            }

            var refused = RefusedLine().Matches(result.StandardError).Select(match => int.Parse(match.Groups[1].ValueSpan) - 1).ToHashSet();
            var kept = open.Where((_, i) => !refused.Contains(i)).ToList();
            open = kept.Count < open.Count ? kept : throw Failure(result.StandardError);
        }
    }

    public void Dispose() => Leftovers.Remove(folder);

    private static FragmentConstant? Constant(Probe probe, ulong[] words) =>
        words switch
        {
            [_, not 0, 0, var bits, ..] => new(probe.Name, bits) { Text = probe.WasWrapped ? FragmentConstant.WrappedId : null },
            [_, not 0, _, var bits, ..] => new(probe.Name, (long)bits),
            [_, _, _, _, var bits] when BitConverter.UInt64BitsToDouble(bits) is var real && double.IsFinite(real) => new(
                probe.Name,
                null,
                real
            ),
            _ => null,
        };

    // Text that could not be an expression would derail the compiler for the lines after it.
    private static bool MayBeExpression(string text)
    {
        var code = CharacterLiteral().Replace(text, "0");
        var depth = 0;
        return code.Length > 0
            && !code.AsSpan().ContainsAny(NotInExpressions)
            && code.All(c =>
                (
                    depth +=
                        c is '(' or '[' ? 1
                        : c is ')' or ']' ? -1
                        : 0
                ) >= 0
            )
            && depth == 0;
    }

    private List<Probe> Expand(IReadOnlyList<string> names)
    {
        // Each name sits in the arguments of no macro, and ends with a bracket that closes any call its expansion leaves open.
        var lines = names.Select((name, i) => $"{Marker}{i} {name} )\n");
        var parts = Ask(includes + string.Concat(lines), "-E", "-P").Split(Marker).Skip(1).Select(part => Expansion().Match(part));
        return
        [
            .. parts
                .Where(part => part.Success)
                .Select(part =>
                    Unwrap(names[int.Parse(part.Groups["index"].ValueSpan)], part.Groups["text"].Value.ReplaceLineEndings(" ").Trim())
                )
                .Where(probe => MayBeExpression(probe.Text)),
        ];
    }

    // cFE 7 can wrap an id's number in a struct.
    private static Probe Unwrap(string name, string text) =>
        WrappedId().Match(text) is { Success: true } id
            ? new(name, id.Groups["value"].Value.Trim(), WasWrapped: true)
            : new(name, text, WasWrapped: false);

    private string[] ObjectFlags() => ["-c", "-w", "-fno-lto", "-fno-common", "-o", Path.Combine(folder, "probe.o")];

    private string Ask(string source, params string[] flags)
    {
        File.WriteAllText(Source, source);
        var result = compiler.Run([.. flags, Source]);
        return result.IsSuccess ? result.StandardOutput : throw Failure(result.StandardError);
    }

    private byte[] ReadObject()
    {
        var path = Path.Combine(folder, "probe.o");
        var bytes = File.Exists(path) ? File.ReadAllBytes(path) : [];
        return ObjectFile.IsElf(bytes)
            ? bytes
            : throw new UserErrorException(
                $"'{compiler.Program}' does not write ELF objects. Name a GCC or Clang for the target with --cc."
            );
    }

    private UserErrorException Failure(string messages)
    {
        var shown = messages
            .Split('\n')
            .Where(line => line.Length > 0 && !line.Contains($"from {Source}", StringComparison.Ordinal))
            .Take(20);
        var advice =
            messages.Contains("No such file", StringComparison.Ordinal) || messages.Contains("not found", StringComparison.Ordinal)
                ? "Add the missing header's folder with -I, or give the build's --compile-commands."
                : "If a header needs another before it, such as cfe.h, name that one first.";
        return new($"'{compiler.Program}' could not compile the headers:\n{string.Join('\n', shown)}\n{advice}");
    }

    [GeneratedRegex($@"^{Marker}:(\d+):(?:\d+:)? (?:fatal )?error", RegexOptions.Multiline)]
    private static partial Regex RefusedLine();

    [GeneratedRegex(@"^(?<index>\d+)\s(?<text>.*)\)\s*$", RegexOptions.Singleline)]
    private static partial Regex Expansion();

    [GeneratedRegex(@"'(?:[^'\\]|\\.[0-9a-fA-F]*)'")]
    private static partial Regex CharacterLiteral();

    [GeneratedRegex(@"^(?:\(\s*\(\s*CFE_SB_MsgId_t\s*\)\s*\{(?<value>[^{}]*)\}\s*\)|CFE_SB_ValueToMsgId\s*(?<value>\(.*\)))$")]
    private static partial Regex WrappedId();

    private sealed record Probe(string Name, string Text, bool WasWrapped);
}
