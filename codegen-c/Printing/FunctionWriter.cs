using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CodegenC.Printing;

/// <summary>Prints one function, statement for statement.</summary>
internal sealed class FunctionWriter
{
    private readonly CUnit unit;
    private readonly CFunction function;
    private readonly CWriter output;
    private readonly CExpressions values;
    private readonly Dictionary<Local, string> locals = [];
    private readonly HashSet<string> inScope = ["state", "inputs", "tunables", "packet"];
    private readonly HashSet<Local> read;

    public FunctionWriter(CUnit unit, CFunction function, CWriter output)
    {
        (this.unit, this.function, this.output) = (unit, function, output);
        values = new(unit, local => locals[local]);
        var reads = Statement
            .All(function.Procedure.Body)
            .Select(statement => statement is Assign { Target: Local } set ? new Return(set.Value) : statement)
            .SelectMany(statement => statement.Values)
            .Select(value => new Return(value));
        read = [.. Statement.AllValues(reads).OfType<Local>()];
    }

    public void Write()
    {
        var procedure = function.Procedure;
        output.Comment(procedure.Purpose);
        output.Block(
            unit.Signature(function),
            () =>
            {
                foreach (var parameter in procedure.Parameters)
                {
                    inScope.Add(locals[parameter] = parameter.Name);
                }

                var readsPacket =
                    !function.TakesPacket || Statement.AllValues(procedure.Body).Any(value => value is PacketRead or PacketText);
                string[] unused =
                [
                    .. function.Roots.Except(unit.RootsUsed(procedure.Body)).Select(CUnit.RootName),
                    .. readsPacket ? Array.Empty<string>() : ["packet"],
                    .. procedure.Parameters.Where(parameter => !read.Contains(parameter)).Select(parameter => parameter.Name),
                ];
                Array.ForEach(unused, name => output.Line($"(void){name};"));
                Write(procedure.Body);
            }
        );
    }

    private void Write(IReadOnlyList<Statement> block)
    {
        List<string> declared = [];
        foreach (var (i, statement) in block.Index())
        {
            if (statement is not Shorthand { Place: var place } shorthand)
            {
                DropPointersMovedBy(statement, before: true);
                Write(statement);
                DropPointersMovedBy(statement, before: false);
                declared.AddRange(statement is Declare declare ? [locals[declare.Local]] : []);
            }
            else if (block.Skip(i + 1).Any(later => Statement.AllValues([later]).Contains(place)))
            {
                declared.Add(unit.Names.Local(shorthand.Name, inScope));
                output.Line($"{unit.Types.NameOf(place.Type)} *const {declared[^1]} = {values.AddressOf(place)};");
                values.Pointers.Add((place, declared[^1]));
            }
        }

        // A name may be used again once its block has ended.
        inScope.ExceptWith(declared);
        values.Pointers.RemoveAll(pointer => declared.Contains(pointer.Name));
    }

    // A pointer to an entry stands for it only until its index changes; in a loop, that may be before any statement of the body.
    private void DropPointersMovedBy(Statement statement, bool before)
    {
        if (before ? statement is While or For : statement is Assign or Clear or Call)
        {
            var changed = Statement
                .All([statement])
                .Select(inner => inner.Values.FirstOrDefault(_ => inner is Assign or Clear))
                .OfType<Place>();
            values.Pointers.RemoveAll(pointer =>
                pointer.Place is Element entry
                && (statement is Call || Statement.AllValues([new Return(entry.Index)]).Any(changed.Contains))
            );
        }
    }

    private void Write(Statement statement)
    {
        switch (statement)
        {
            case Note { Span: { } span } note:
                output.Comment($"{span.ShortPlace}: {note.Text} {span.Text}");
                break;
            case Note note:
                output.Comment(note.Text);
                break;
            case Declare declare:
                Write(declare);
                break;
            case Assign { Target.Type: var type } when MemoryLayout.IsEmpty(type):
            case Clear { Target.Type: var cleared } when MemoryLayout.IsEmpty(cleared):
                break;
            case Assign { Target.Type: ArrayType } copy:
                output.Line(
                    $"(void)memcpy({values.Whole(copy.Target)}, {values.Whole(copy.Value)}, sizeof {values.Operand(copy.Target)});"
                );
                break;
            case Assign { Value: Compute { Op: Dsl.Checked.Op.Add, Site: null, Right: Literal { Number.Bits: 1, Name: null } } sum } set
                when sum.Left == set.Target:
                output.Line($"{values.Whole(set.Target)}++;");
                break;
            case Assign set:
                output.Line($"{values.Whole(set.Target)} = {values.Whole(set.Value)};");
                break;
            case Clear { Target.Type: ScalarType } clear:
                Write(new Assign(clear.Target, Code.Number(clear.Target.Type, 0)));
                break;
            case Clear { Target: var target }:
                output.Line($"(void)memset({values.AddressOf(target)}, 0, sizeof {values.Whole(target)});");
                break;
            case CountFault { Site.Index: >= 0 and var site }:
                output.Line($"{unit.Helpers.Fault()}(state, {site}u);");
                break;
            case If choice:
                Write(choice, "if");
                break;
            case For loop:
                var (from, to) = (values.Whole(loop.From), values.Operand(loop.To));
                var counter = locals[loop.Counter] = unit.Names.Local(loop.Counter.Name, inScope);
                output.Block($"for (int32_t {counter} = {from}; {counter} < {to}; {counter}++)", () => Write(loop.Body));
                inScope.Remove(counter);
                break;
            case While loop:
                output.Block(
                    $"while ({values.Whole(loop.Condition)}) /* at most {unit.Names.Room(loop.Bound)} turns */",
                    () => Write(loop.Body)
                );
                break;
            case Break:
                output.Line("break;");
                break;
            case Return result:
                output.Line(
                    $"return {(function.Report is not { } report ? values.Whole(result.Value) : result.Value == Code.True ? $"&{values.Whole(report)}" : "NULL")};"
                );
                break;
            case Call call:
                var callee = unit[call.Callee];
                output.Line(
                    $"{callee.Name}({string.Join(", ", callee.Roots.Select(CUnit.RootName).Concat(call.Arguments.Select(values.Whole)))});"
                );
                break;
        }
    }

    private void Write(Declare declare)
    {
        var value = declare.Value is null ? null : values.Whole(declare.Value);
        var name = locals[declare.Local] = unit.Names.Local(declare.Local.Name, inScope);
        output.Line($"{unit.Types.Declaration(declare.Local.Type, name)}{(value is null ? "" : $" = {value}")};");
        if (value is null)
        {
            Write(new Clear(declare.Local));
        }
        else if (!read.Contains(declare.Local))
        {
            output.Line($"(void){name};");
        }
    }

    private void Write(If choice, string keyword)
    {
        // A queue that needs a check of its room and nothing more has an empty first branch.
        var (condition, then, otherwise) =
            choice.Then.Count == 0 ? (Code.Not(choice.Condition), choice.Else, choice.Then) : (choice.Condition, choice.Then, choice.Else);
        output.Block($"{keyword} ({values.Whole(condition)})", () => Write(then));
        if (otherwise is [If next])
        {
            Write(next, "else if");
        }
        else if (otherwise.Count > 0)
        {
            output.Block("else", () => Write(otherwise));
        }
    }
}
