using System.Reflection.Emit;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Interpreter;

/// <summary>Writes one procedure as IL. This part has the statements and the places.</summary>
internal sealed partial class IlWriter(IlEngine engine, ILGenerator il)
{
    private const int StateArgument = 1;
    private const int InputsArgument = 2;
    private const int PacketArgument = 3;

    private readonly Dictionary<Local, LocalBuilder> locals = [];
    private readonly Stack<Label> loopEnds = [];

    private MemoryLayout Layout => engine.Layout;

    public static Type TypeOf(ScalarType type) =>
        type.Kind switch
        {
            ScalarKind.Bool => typeof(bool),
            ScalarKind.Int8 => typeof(sbyte),
            ScalarKind.Int16 => typeof(short),
            ScalarKind.Int32 => typeof(int),
            ScalarKind.Int64 => typeof(long),
            ScalarKind.UInt8 => typeof(byte),
            ScalarKind.UInt16 => typeof(ushort),
            ScalarKind.UInt32 => typeof(uint),
            ScalarKind.UInt64 => typeof(ulong),
            ScalarKind.Float => typeof(float),
            _ => typeof(double),
        };

    public void Write(Procedure procedure, int firstParameter)
    {
        foreach (var (i, parameter) in procedure.Parameters.Index())
        {
            il.Emit(OpCodes.Ldarg, (short)(firstParameter + i));
            il.Emit(OpCodes.Stloc, locals[parameter] = il.DeclareLocal(TypeOf(parameter.Scalar)));
        }

        foreach (
            var local in Statement
                .All(procedure.Body)
                .OfType<Declare>()
                .Select(declare => declare.Local)
                .Where(local => local.Type is not ScalarType)
        )
        {
            il.Emit(OpCodes.Ldc_I4, (int)Layout.SizeOf(local.Type));
            il.Emit(OpCodes.Localloc);
            il.Emit(OpCodes.Stloc, locals[local] = il.DeclareLocal(typeof(byte*)));
        }

        Write([.. procedure.Body, new Return(Code.False)]);
    }

    private void Write(IEnumerable<Statement> statements)
    {
        foreach (var statement in statements)
        {
            Write(statement);
        }
    }

    private void Write(Statement statement)
    {
        switch (statement)
        {
            case Declare { Value: { } value, Local: var local }:
                Push(value);
                il.Emit(OpCodes.Stloc, locals[local] = il.DeclareLocal(TypeOf(local.Scalar)));
                break;
            case Declare declare:
                Write(new Clear(declare.Local));
                break;
            case Assign { Target: Local { Type: ScalarType } local } assign:
                Push(assign.Value);
                il.Emit(OpCodes.Stloc, locals[local]);
                break;
            case Assign { Value: Choice choice } assign when choice.Then == assign.Target:
                // A select would make each step wait for the store of the one before.
                Write(new If(Code.Not(choice.Condition), new Assign(assign.Target, choice.Else)));
                break;
            case Assign { Target.Type: ScalarType type } assign:
                // The value first, since branches inside it are compiled badly with an address waiting on the stack.
                var kept = il.DeclareLocal(TypeOf(type));
                Push(assign.Value);
                il.Emit(OpCodes.Stloc, kept);
                PushAddress(assign.Target);
                il.Emit(OpCodes.Ldloc, kept);
                il.Emit(OpCodes.Stobj, TypeOf(type));
                break;
            case Assign assign:
                PushAddress(assign.Target);
                PushAddress((Place)assign.Value);
                il.Emit(OpCodes.Ldc_I4, (int)Layout.SizeOf(assign.Target.Type));
                il.Emit(OpCodes.Cpblk);
                break;
            case Clear clear:
                PushAddress(clear.Target);
                il.Emit(OpCodes.Ldc_I4_0);
                il.Emit(OpCodes.Ldc_I4, (int)Layout.SizeOf(clear.Target.Type));
                il.Emit(OpCodes.Initblk);
                break;
            case CountFault fault:
                Count(fault.Site);
                break;
            case If choice:
                Branch(choice.Condition, () => Write(choice.Then), () => Write(choice.Else));
                break;
            case For loop:
                Write(new Declare(loop.Counter, loop.From));
                Repeat(Code.Test(loop.Counter, Op.Less, loop.To), [.. loop.Body, Code.Increment(loop.Counter)]);
                break;
            case While loop:
                Repeat(loop.Condition, loop.Body);
                break;
            case Break:
                il.Emit(OpCodes.Br, loopEnds.Peek());
                break;
            case Return result:
                Push(result.Value);
                il.Emit(OpCodes.Ret);
                break;
            case Call call:
                il.Emit(OpCodes.Ldarg_0);
                il.Emit(OpCodes.Ldarg_1);
                il.Emit(OpCodes.Ldarg_2);
                call.Arguments.ToList().ForEach(Push);
                il.Emit(OpCodes.Call, engine.MethodOf(call.Callee));
                il.Emit(OpCodes.Pop);
                break;
        }
    }

    private void Branch(Value condition, Action then, Action otherwise)
    {
        var (other, end) = (il.DefineLabel(), il.DefineLabel());
        JumpIf(condition, false, other);
        then();
        il.Emit(OpCodes.Br, end);
        il.MarkLabel(other);
        otherwise();
        il.MarkLabel(end);
    }

    private void Repeat(Value condition, IEnumerable<Statement> body)
    {
        var (start, end) = (il.DefineLabel(), il.DefineLabel());
        il.MarkLabel(start);
        JumpIf(condition, false, end);
        loopEnds.Push(end);
        Write(body);
        loopEnds.Pop();
        il.Emit(OpCodes.Br, start);
        il.MarkLabel(end);
    }

    private void JumpIf(Value condition, bool truth, Label target)
    {
        switch (condition)
        {
            case Compute { Op: Op.Not } not:
                JumpIf(not.Left, !truth, target);
                break;
            case Compute { Op: Op.And or Op.Or } both:
                var (decisive, past) = (both.Op == Op.Or, il.DefineLabel());
                JumpIf(both.Left, decisive, decisive == truth ? target : past);
                JumpIf(both.Right!, truth, target);
                il.MarkLabel(past);
                break;
            default:
                Push(condition);
                il.Emit(truth ? OpCodes.Brtrue : OpCodes.Brfalse, target);
                break;
        }
    }

    private void PushAddress(Place place)
    {
        var offset = PushBase(place);
        if (offset != 0)
        {
            il.Emit(OpCodes.Ldc_I4, offset);
            il.Emit(OpCodes.Add);
        }
    }

    // Pushes the part of an address that is not known yet, and returns the rest.
    private int PushBase(Place place)
    {
        switch (place)
        {
            case Member member:
                return PushBase(member.Owner) + Layout.OffsetOf(member.Owner.Type, member.Name);
            case Element { Index: Literal known } element:
                return PushBase(element.Owner) + (int)(known.Number.Bits * Layout.SizeOf(element.Type));
            case Element element:
                var offset = PushBase(element.Owner);
                Push(element.Index);
                il.Emit(OpCodes.Conv_U);
                il.Emit(OpCodes.Ldc_I4, (int)Layout.SizeOf(element.Type));
                il.Emit(OpCodes.Mul);
                il.Emit(OpCodes.Add);
                return offset;
            case Local local:
                il.Emit(OpCodes.Ldloc, locals[local]);
                return 0;
            case Table table:
                PushPointer(engine.AddressOf(table, () => Layout.Bytes(table.Content)));
                return 0;
            default:
                il.Emit(OpCodes.Ldarg, (short)(place is Root { Kind: RootKind.State } ? StateArgument : InputsArgument));
                return 0;
        }
    }

    private void PushPointer(nint address)
    {
        il.Emit(OpCodes.Ldc_I8, (long)address);
        il.Emit(OpCodes.Conv_U);
    }

    private void PushSite(FaultSite site)
    {
        var state = engine.Program.Storage.State;
        PushAddress(state["faults"]);
        il.Emit(OpCodes.Ldc_I4, (Layout.OffsetOf(state["faults_at"]) - Layout.OffsetOf(state["faults"])) / sizeof(uint) + site.Index);
    }

    private void Count(FaultSite site)
    {
        PushSite(site);
        CallPrimitive(nameof(Primitives.Fault));
    }

    private void CallPrimitive(string name, ScalarType? type = null)
    {
        var method = typeof(Primitives).GetMethod(name)!;
        il.Emit(OpCodes.Call, type is null ? method : method.MakeGenericMethod(TypeOf(type)));
    }
}
