using System.ComponentModel;
using System.Runtime.InteropServices;
using CliWrap;
using CliWrap.Buffered;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Steps;
using Command = FlightMonitor.Dsl.Runtime.Command;

namespace FlightMonitor.CodegenC;

/// <summary>Runs a spec as the C that flies: generates it, compiles it with <c>CC</c>, and loads it into this process.</summary>
internal static class CEngine
{
    /// <summary>An <see cref="Engine"/>.</summary>
    public static StepCode Compile(StepProgram program, MemoryLayout layout)
    {
        var monitor = new CMonitor(program, new() { Shape = CShape.Core });
        var names = monitor.Names;
        var folder = Leftovers.TemporaryFolder("monitor-c-");
        try
        {
            // The host reads the state by offset, so the compiler must agree about its layout.
            var check =
                $"typedef char layouts_agree[sizeof({names.State}) == {layout.SizeOf(program.Storage.State.Type)} "
                + $"&& sizeof({names.Inputs}) == {layout.SizeOf(program.Storage.Inputs.Type)} ? 1 : -1];\n";
            File.WriteAllText(Path.Combine(folder, names.HeaderFile), monitor.Header);
            File.WriteAllText(Path.Combine(folder, names.SourceFile), monitor.Source + check);
            var library = Path.Combine(folder, OperatingSystem.IsWindows() ? "monitor.dll" : "monitor.so");
            RunCompiler(
                folder,
                [
                    "-std=c99",
                    "-O2",
                    "-shared",
                    "-fPIC",
                    .. layout.Changed.Select(room => $"-D{names.Room(room.Key)}={room.Value}u"),
                    names.SourceFile,
                    "-o",
                    library,
                    "-lm",
                ]
            );
            return Load(library, program, layout, monitor);
        }
        finally
        {
            Leftovers.Remove(folder);
        }
    }

    private static void RunCompiler(string folder, string[] arguments)
    {
        var words = Environment.GetEnvironmentVariable("CC")?.Split(' ', StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } given
            ? given
            : ["cc"];
        try
        {
            var result = Cli.Wrap(File.Exists(words[0]) ? Path.GetFullPath(words[0]) : words[0])
                .WithArguments([.. words[1..], .. arguments])
                .WithWorkingDirectory(folder)
                .WithValidation(CommandResultValidation.None)
                .ExecuteBufferedAsync()
                .GetAwaiter()
                .GetResult();
            if (result.ExitCode != 0)
            {
                var said = string.Join('\n', result.StandardError.Split('\n').Take(20)).TrimEnd();
                throw new UserErrorException(
                    $"--engine c: '{string.Join(' ', words)}' could not compile the monitor (exit {result.ExitCode}). Set CC to a C99 compiler for this machine.\n{said}"
                );
            }
        }
        catch (Win32Exception e)
        {
            throw new UserErrorException(
                $"--engine c needs a C compiler, and '{words[0]}' could not be run. Install gcc or clang, or set CC.",
                e
            );
        }
    }

    private static unsafe StepCode Load(string path, StepProgram program, MemoryLayout layout, CMonitor monitor)
    {
        if (!NativeLibrary.TryLoad(path, out var library))
        {
            throw new UserErrorException(
                "--engine c: what the C compiler built cannot be loaded here. Set CC to a compiler for this machine, with no sanitizer."
            );
        }

        var reset = (delegate* unmanaged<byte*, byte*, void>)NativeLibrary.GetExport(library, monitor.Names.Reset);
        var advance = (delegate* unmanaged<byte*, byte*, long, byte>)NativeLibrary.GetExport(library, monitor.Names.Advance);
        var finish = (delegate* unmanaged<byte*, void>)NativeLibrary.GetExport(library, monitor.Names.Finish);
        return new(
            layout,
            (state, inputs) =>
            {
                reset(state, inputs);
                return true;
            },
            (state, inputs, timeUs) => advance(state, inputs, timeUs) != 0,
            (state, _) =>
            {
                finish(state);
                return true;
            },
            [
                .. program.Watches.Select(watch =>
                    watch.Verdict is null ? Taking(NativeLibrary.GetExport(library, monitor.Names.Function(watch.Take))) : null
                ),
            ]
        );
    }

    private static unsafe Command Taking(nint take) => (state, _) => ((delegate* unmanaged<byte*, nint>)take)(state) != 0;
}
