using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using FlightMonitor.Dsl.Files;
using Microsoft.Z3;

namespace FlightMonitor.Prover.Smt;

/// <summary>Z3 in this process. It uses only the C interface, which unlike <see cref="Context"/> works with older libraries too.</summary>
internal sealed class Z3Library : ISolver
{
    private const string PathVariable = "MONITOR_Z3_LIBRARY";
    private const int InterruptEveryMs = 20;

    private static readonly Lazy<Z3Library> Loaded = new(() => new());

    // Making a context takes longer than most queries, so one that was never interrupted is used again.
    private readonly ConcurrentStack<nint> idle = [];

    private Z3Library()
    {
        var handle = Find();
        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (_, _, _) => handle);
        uint major = 0,
            minor = 0,
            build = 0,
            revision = 0;
        Native.Z3_get_version(ref major, ref minor, ref build, ref revision);
        Name = $"Z3 {major}.{minor}.{build}";
        Native.Z3_global_param_set("memory_max_size", "4096");

        // A root of a polynomial has no fraction.
        Native.Z3_global_param_set("pp.decimal", "true");
        Native.Z3_global_param_set("pp.decimal_precision", "60");
        idle.Push(NewContext());
    }

    public string Name { get; }

    public bool IsElsewhere => false;

    public static Z3Library Load() => Loaded.Value;

    public Reply Check(string assertions, Method method, CancellationToken stop)
    {
        var context = idle.TryPop(out var spare) ? spare : NewContext();

        // Z3 forgets an interrupt that comes between two of its phases, so it is repeated.
        var (gate, isOpen, reply) = (new Lock(), true, new Reply(null));
        using var interrupter = new Timer(
            _ =>
            {
                lock (gate)
                {
                    if (isOpen && stop.IsCancellationRequested)
                    {
                        Native.LIB.Z3_interrupt(context);
                    }
                }
            },
            null,
            InterruptEveryMs,
            InterruptEveryMs
        );
        try
        {
            return reply = Check(context, assertions, method);
        }
        catch (Z3Exception e) when (stop.IsCancellationRequested || !e.Message.Contains("(error ", StringComparison.Ordinal))
        {
            return reply;
        }
        finally
        {
            lock (gate)
            {
                isOpen = false;
            }

            if (reply.IsSatisfiable is null || stop.IsCancellationRequested)
            {
                Native.Z3_del_context(context);
            }
            else
            {
                idle.Push(context);
            }
        }
    }

    private static nint NewContext()
    {
        var configuration = Native.Z3_mk_config();
        var context = Native.Z3_mk_context(configuration);
        Native.Z3_del_config(configuration);
        Native.Z3_set_error_handler(context, null);
        Native.Z3_set_ast_print_mode(context, (uint)Z3_ast_print_mode.Z3_PRINT_SMTLIB2_COMPLIANT);
        return context;
    }

    private static Reply Check(nint context, string assertions, Method method)
    {
        var solver =
            method == Method.Default
                ? Native.Z3_mk_solver(context)
                : SolverOf(context, method == Method.Polynomial ? "qfnra-nlsat" : "smt");
        Native.Z3_solver_inc_ref(context, solver);
        try
        {
            // Left to itself, Z3 takes over Ctrl-C.
            var options = Native.Z3_mk_params(context);
            Native.Z3_params_inc_ref(context, options);
            Native.Z3_params_set_bool(context, options, Native.Z3_mk_string_symbol(context, "ctrl_c"), 0);
            if (method == Method.Linear)
            {
                Native.Z3_params_set_uint(context, options, Native.Z3_mk_string_symbol(context, "arith.solver"), 2);
            }

            Native.Z3_solver_set_params(context, solver, options);
            Native.Z3_params_dec_ref(context, options);
            Native.Z3_solver_from_string(context, solver, assertions);
            var answer = Native.Z3_solver_check(context, solver);
            return answer > 0
                ? new(true, Native.Z3_model_to_string(context, Native.Z3_solver_get_model(context, solver)))
                : new(answer < 0 ? false : null);
        }
        finally
        {
            Native.LIB.Z3_solver_dec_ref(context, solver);
        }
    }

    private static nint SolverOf(nint context, string name)
    {
        var tactic = Native.Z3_mk_tactic(context, name);
        Native.Z3_tactic_inc_ref(context, tactic);
        var solver = Native.Z3_mk_solver_from_tactic(context, tactic);
        Native.Z3_tactic_dec_ref(context, tactic);
        return solver;
    }

    private static nint Find()
    {
        var chosen = Environment.GetEnvironmentVariable(PathVariable);
        string[] names =
            !string.IsNullOrEmpty(chosen) ? [chosen]
            : OperatingSystem.IsWindows() ? ["libz3.dll"]
            : OperatingSystem.IsMacOS() ? ["/opt/homebrew/lib/libz3.dylib", "/usr/local/lib/libz3.dylib", "libz3.dylib"]
            : ["libz3.so", "libz3.so.4", .. Enumerable.Range(8, 12).Reverse().Select(minor => $"libz3.so.4.{minor}")];
        foreach (var name in names)
        {
            if (
                NativeLibrary.TryLoad(name, typeof(Native).Assembly, null, out var handle)
                && NativeLibrary.TryGetExport(handle, "Z3_solver_from_string", out _)
            )
            {
                return handle;
            }
        }

        var install =
            OperatingSystem.IsWindows() ? "'pip install z3-solver', which holds libz3.dll"
            : OperatingSystem.IsMacOS() ? "'brew install z3'"
            : "'sudo apt install libz3-4' or 'sudo dnf install z3-libs'";
        throw new UserErrorException(
            $"proofs need the Z3 library, and {names[0]} cannot be loaded. Install it with {install}. "
                + $"{PathVariable} may give its path, and --solver runs another solver."
        );
    }
}
