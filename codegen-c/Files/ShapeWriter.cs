using FlightMonitor.CodegenC.Naming;
using FlightMonitor.CodegenC.Printing;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CodegenC.Files;

/// <summary>Prints Copilot's shape over the core: a variable for each input, a handler for each trigger, and a step function.</summary>
internal sealed class ShapeWriter(CUnit unit, CWriter output)
{
    private readonly StepProgram program = unit.Program;
    private readonly CheckedSpec spec = unit.Program.Spec;
    private readonly CNames names = unit.Names;
    private readonly bool isCopilot = unit.Options.Shape == CShape.Copilot;

    private string State => names.Global("the_state");

    private string Inputs => names.Global("the_inputs");

    private string IsReset => names.Global("is_reset");

    private string StepSignature => $"void {names.Step}({(isCopilot ? "void" : "int64_t time_us")})";

    // All zero is the beginning, unless something has a default.
    private bool NeedsReset => spec.Tunables.Count > 0 || spec.Inputs.Any(input => input.Default is not null);

    private IEnumerable<Expr> Terms =>
        program
            .System.Equations.SelectMany(equation => equation.Needs.Append((equation as DelayEquation)?.Next))
            .Concat(program.System.Watches.SelectMany(watch => watch.Needs))
            .SelectMany(term => term?.Flatten() ?? []);

    private bool ReadsTime =>
        Terms.Any(term => term is BuiltIn { Kind: BuiltInKind.Time } or InputFact { Kind: InputFactKind.Age })
        || program.System.Watches.Any(watch => watch.Future?.Nodes.Any(node => node.Interval.Clock == ClockKind.Time) == true);

    public void Declare() =>
        Guarded(() =>
        {
            output.Comment(
                $"One monitor, in Copilot's shape. The host defines these variables and handlers, or defines {names.Macro("core_only")}."
            );
            spec.Inputs.ToList().ForEach(input => output.Line($"extern {unit.Types.Declaration(input.Type, names.Variable(input))};"));
            if (isCopilot && ReadsTime)
            {
                output.Line("extern int64_t time_us;");
            }

            foreach (var trigger in spec.Triggers)
            {
                HashSet<string> used = [];
                var parameters = trigger.Arguments.Select(argument =>
                    unit.Types.Declaration(
                        argument.Value.Type,
                        (argument.Value.Type is StructType ? "*" : "") + names.Local(argument.Name, used)
                    )
                );
                output.Line($"void {names.Handler(trigger)}({string.Join(", ", parameters.DefaultIfEmpty("void"))});");
            }

            foreach (var (purpose, signature, _) in Functions())
            {
                output.Comment(purpose);
                output.Line($"{signature};");
            }
        });

    public void Define() =>
        Guarded(() =>
        {
            output.Gap();
            output.Line($"static {names.State} {State};");
            output.Line($"static {names.Inputs} {Inputs};");
            if (NeedsReset)
            {
                output.Line($"static bool {IsReset};");
            }

            foreach (var (_, signature, body) in Functions())
            {
                output.Gap();
                if (signature == StepSignature)
                {
                    output.Lines("#if defined(__GNUC__) && !defined(__OPTIMIZE_SIZE__)\n__attribute__((flatten))\n#endif");
                }

                output.Block(signature, body);
            }
        });

    private void Guarded(Action write)
    {
        if (unit.Options.Shape != CShape.Core)
        {
            output.Gap();
            output.Line($"#ifndef {names.Macro("core_only")}");
            write();
            output.Gap();
            output.Line("#endif");
        }
    }

    private IEnumerable<(string Purpose, string Signature, Action Body)> Functions()
    {
        yield return ("Puts the monitor back at its beginning, where it also starts.", $"void {names.Restart}(void)", Restart);
        foreach (var input in isCopilot ? [] : spec.Inputs)
        {
            var slot = input.PerVehicle ? "slot, " : "";
            yield return (
                $"Call it after writing {names.Variable(input)}. Until then the input has not arrived.",
                $"void {names.Updated(input)}({(input.PerVehicle ? "int32_t slot, " : "")}int64_t time_us)",
                () => Begun(() => output.Line($"{names.Mark(input)}(&{Inputs}, {slot}time_us);"))
            );
        }

        yield return ("Copies the variables, makes one step, and calls a handler for each firing.", StepSignature, () => Begun(Step));
        yield return (
            "For the counts of steps and faults.",
            $"const {names.State} *{names.CurrentState}(void)",
            () => output.Line($"return &{State};")
        );
        if (spec.Tunables.Count > 0)
        {
            yield return (
                "Takes new tunable constants, if all are valid.",
                $"bool {names.Tune}(const {names.Tunables} *tunables)",
                () => Begun(Tune)
            );
        }
    }

    private void Restart()
    {
        output.Line($"{names.Reset}(&{State}, &{Inputs});");
        if (NeedsReset)
        {
            output.Line($"{IsReset} = true;");
        }
    }

    private void Begun(Action rest)
    {
        if (NeedsReset)
        {
            output.Block($"if (!{IsReset})", () => output.Line($"{names.Restart}();"));
        }

        rest();
    }

    private void Tune()
    {
        output.Block($"if (!{names.TunablesValid}(tunables))", () => output.Line("return false;"));
        output.Line($"{Inputs}.tunables = *tunables;");
        output.Line("return true;");
    }

    private void Step()
    {
        var time = !isCopilot || ReadsTime ? "time_us" : "0";
        var asked = Terms.OfType<InputFact>().Select(fact => fact.Input).ToHashSet();
        foreach (var input in spec.Inputs)
        {
            var slot = input.PerVehicle ? names.Global("slot") : null;
            var isMarked = isCopilot && asked.Contains(input);
            if (slot is null)
            {
                Copy(input, "", isMarked ? $"{time}" : null);
            }
            else
            {
                output.Block(
                    $"for (int32_t {slot} = 0; {slot} < {spec.Fleet.Count}; {slot}++)",
                    () => Copy(input, $"[{slot}]", isMarked ? $"{slot}, {time}" : null)
                );
            }
        }

        output.Block($"if ({names.Advance}(&{State}, &{Inputs}, {time}))", () => spec.Triggers.ToList().ForEach(Handle));
    }

    private void Copy(Input input, string index, string? markArguments)
    {
        var (from, to) = (names.Variable(input) + index, $"{Inputs}.{names.Path(program.Storage.Inputs["value"][input.Name])}{index}");
        var copy = input.SlotType is ArrayType ? $"(void)memcpy({to}, {from}, sizeof {to});" : $"{to} = {from};";
        if (input.Default is null || isCopilot)
        {
            output.Line(copy);
        }
        else
        {
            output.Block($"if ({Inputs}.{names.Path(program.Storage.Inputs["seen"][input.Name])}{index})", () => output.Line(copy));
        }

        if (markArguments is not null)
        {
            output.Line($"{names.Mark(input)}(&{Inputs}, {markArguments});");
        }
    }

    private void Handle(Trigger trigger)
    {
        var watch = program.Watches[trigger.Index];
        var arguments = trigger.Arguments.Select(argument =>
            $"{(argument.Value.Type is StructType ? "&" : "")}{State}.{names.Path(watch.Report["args"][argument.Name])}"
        );
        if (watch.Verdict is Member verdict)
        {
            Fire(verdict);
        }
        else
        {
            output.Block($"while ({names.Take(trigger)}(&{State}) != NULL)", () => Fire(watch.Report["verdict"]));
        }

        void Fire(Member judged) =>
            output.Block(
                $"if ({State}.{names.Path(judged)} == {names.Verdict(Verdict.Fired)})",
                () => output.Line($"{names.Handler(trigger)}({string.Join(", ", arguments)});")
            );
    }
}
