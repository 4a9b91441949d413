using System.CommandLine;
using FlightMonitor.CfsAppGen.HeaderImport;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Cli.Commands;

internal static class ImportCCommand
{
    public static Command Create(Terminal terminal)
    {
        var headers = new Argument<string[]>("HEADER")
        {
            Description = "C headers, as paths or as names in the include folders.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--output", "-o")
        {
            Description = "The file to write, or - for standard output.",
            HelpName = "FILE",
            Required = true,
        };
        var compiler = new Option<string>("--cc")
        {
            Description = "The mission's compiler, with any flags that change layouts. Default: CC, or cc.",
            HelpName = "COMMAND",
        };
        var folders = new Option<string[]>("-I") { Description = "A folder to search for headers.", HelpName = "DIR" };
        var definitions = new Option<string[]>("-D") { Description = "A macro to define.", HelpName = "NAME[=VALUE]" };
        var database = new Option<string>("--compile-commands", "-p")
        {
            Description = "Take the compiler and its flags from a compile_commands.json, or from the one in a build folder.",
            HelpName = "PATH",
        };
        var only = new Option<string[]>("--only")
        {
            Description = "Keep only these names, and the types that they need. * matches anything.",
            HelpName = "NAME,...",
        };
        var force = new Option<bool>("--force") { Description = "Replace FILE even if it was edited." };
        var command = new Command(
            "import-c",
            "Read struct layouts, enums and message ids from C headers, as the mission's compiler sees them."
        )
        {
            headers,
            output,
            compiler,
            folders,
            definitions,
            database,
            only,
            force,
        };
        command.SetAction(parsed =>
        {
            // Compilers take -Idir and -Dname as one word, which the parser leaves among the headers.
            var words = parsed
                .GetRequiredValue(headers)
                .ToLookup(word =>
                    word is ['-', 'I' or 'D', ..] ? word[1]
                    : word.StartsWith('-') ? '?'
                    : 'h'
                );
            if (words['?'].FirstOrDefault() is { } unknown)
            {
                throw new UserErrorException(
                    $"unknown option {unknown}. A flag for the compiler goes in its command: --cc \"cc {unknown}\""
                );
            }

            var imported = HeaderImporter.Import(
                new([.. words['h']])
                {
                    Compiler = parsed.GetValue(compiler),
                    CompileCommands = parsed.GetValue(database),
                    IncludeFolders = [.. (parsed.GetValue(folders) ?? []), .. words['I'].Select(word => word[2..])],
                    Definitions = [.. (parsed.GetValue(definitions) ?? []), .. words['D'].Select(word => word[2..])],
                    Only =
                    [
                        .. (parsed.GetValue(only) ?? []).SelectMany(names =>
                            names.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                        ),
                    ],
                }
            );
            imported.Warnings.ToList().ForEach(terminal.Warn);
            if (parsed.GetRequiredValue(output) is var path and not ("-" or "/dev/stdout"))
            {
                GeneratedFiles.Write("", [(path, imported.Yaml)], parsed.GetValue(force));
            }
            else
            {
                terminal.Out.Write(GeneratedFiles.Sealed("-", imported.Yaml));
            }

            var order = imported.BigEndian ? " The target is big-endian: write 'endian: big' under 'cfs:'." : "";
            terminal.Error.WriteLine($"Imported {imported.Types} types and {imported.Constants} constants.{order}");
            return ExitStatus.Well;
        });
        return command;
    }
}
