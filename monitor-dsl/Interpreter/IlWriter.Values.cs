using System.Reflection.Emit;
using System.Text;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Interpreter;

// Scalar values. On the stack, an integer narrower than 32 bits is always extended as its type demands.
internal sealed partial class IlWriter
{
    // Computing such a value early costs less than a branch that may be mispredicted, and can do no harm.
    private static bool IsCheap(Value value, int depth = 4) =>
        depth > 0
        && value switch
        {
            Literal or Local or Root => true,
            Member member => IsCheap(member.Owner, depth),
            Compute { Site: null, Op: <= Op.Subtract or (>= Op.Complement and <= Op.BitXor) }
            or Conversion { Operand.Scalar.IsFloating: false } => value.Parts.All(part => IsCheap(part, depth - 1)),
            _ => false,
        };

    private void Push(Value value)
    {
        switch (value)
        {
            case Literal literal:
                PushLiteral(literal.Number);
                break;
            case Local local:
                il.Emit(OpCodes.Ldloc, locals[local]);
                break;
            case Place place:
                PushAddress(place);
                il.Emit(OpCodes.Ldobj, TypeOf(place.Scalar));
                break;
            case RoomSize size:
                il.Emit(OpCodes.Ldc_I4, Layout.SizeOf(size.Room));
                break;
            case Choice { Scalar.IsFloating: false } choice when IsCheap(choice.Then) && IsCheap(choice.Else):
                Select(choice);
                break;
            case Choice choice:
                Branch(choice.Condition, () => Push(choice.Then), () => Push(choice.Else));
                break;
            case Faulting fault:
                Count(fault.Site);
                Push(fault.Instead);
                break;
            case Conversion conversion:
                Push(conversion.Operand);
                Convert(conversion.Operand.Scalar, conversion.Scalar);
                break;
            case PacketRead read:
                PushPacket(read.Offset);
                if (read.Order != ByteOrder.Native && read.Order == ByteOrder.Big == BitConverter.IsLittleEndian)
                {
                    CallPrimitive(nameof(Primitives.ReadSwapped), read.Scalar);
                    break;
                }

                il.Emit(OpCodes.Unaligned, (byte)1);
                il.Emit(OpCodes.Ldobj, TypeOf(read.Scalar));
                break;
            case PacketText test:
                PushPacket(test.Offset);
                il.Emit(OpCodes.Ldc_I4, test.Length);
                var length = Encoding.UTF8.GetByteCount(test.Text);
                PushPointer(
                    engine.AddressOf(
                        test.Text,
                        () =>
                            GC.AllocateArray<byte>(length + 1, pinned: true) is var bytes && Encoding.UTF8.GetBytes(test.Text, bytes) >= 0
                                ? bytes
                                : []
                    )
                );
                il.Emit(OpCodes.Ldc_I4, length);
                il.Emit(OpCodes.Ldc_I4, test.IsWhole ? 1 : 0);
                CallPrimitive(nameof(Primitives.TextMatches));
                break;
            case Compute { Op: Op.And or Op.Or } both when !IsCheap(both.Right!):
                Branch(both, () => PushLiteral(Scalar.Of(true)), () => PushLiteral(Scalar.Of(false)));
                break;
            case Compute compute:
                Push(compute);
                break;
        }
    }

    // else ^ ((then ^ else) & -condition), which has no branch.
    private void Select(Choice choice)
    {
        Push(choice.Condition);
        il.Emit(choice.Scalar.Bits == 64 ? OpCodes.Conv_I8 : OpCodes.Nop);
        il.Emit(OpCodes.Neg);
        Push(choice.Then);
        Push(choice.Else);
        il.Emit(OpCodes.Xor);
        il.Emit(OpCodes.And);
        Push(choice.Else);
        il.Emit(OpCodes.Xor);
    }

    private void PushPacket(Value offset)
    {
        il.Emit(OpCodes.Ldarg, (short)PacketArgument);
        Push(offset);
        il.Emit(OpCodes.Add);
    }

    private void PushLiteral(Scalar value)
    {
        switch (value.Type)
        {
            case { Kind: ScalarKind.Float }:
                il.Emit(OpCodes.Ldc_R4, (float)value.Real);
                break;
            case { Kind: ScalarKind.Double }:
                il.Emit(OpCodes.Ldc_R8, value.Real);
                break;
            case { Bits: 64 }:
                il.Emit(OpCodes.Ldc_I8, value.Bits);
                break;
            default:
                il.Emit(OpCodes.Ldc_I4, (int)value.Bits);
                break;
        }
    }

    private void Push(Compute compute)
    {
        var (op, type) = (compute.Op, compute.Left.Scalar);
        var isUnsigned = !type.IsSigned && !type.IsFloating;
        Push(compute.Left);
        if (compute.Right is { } right)
        {
            Push(op is Op.ShiftLeft or Op.ShiftRight ? Code.As(right, ScalarType.UInt64) : right);
        }

        if (compute.Site is { } site)
        {
            PushSite(site);
            CallPrimitive(op.ToString(), type);
            return;
        }

        // "Not greater" must also be false for NaN, so its opposite is the unordered test.
        var (less, greater) = isUnsigned ? (OpCodes.Clt_Un, OpCodes.Cgt_Un) : (OpCodes.Clt, OpCodes.Cgt);
        OpCode[] instructions = op switch
        {
            Op.Not => [OpCodes.Ldc_I4_1, OpCodes.Xor],
            Op.And or Op.BitAnd => [OpCodes.And],
            Op.Or or Op.BitOr => [OpCodes.Or],
            Op.BitXor => [OpCodes.Xor],
            Op.Equal => [OpCodes.Ceq],
            Op.NotEqual => [OpCodes.Ceq, OpCodes.Ldc_I4_0, OpCodes.Ceq],
            Op.Less => [less],
            Op.Greater => [greater],
            Op.LessOrEqual => [type.IsFloating ? OpCodes.Cgt_Un : greater, OpCodes.Ldc_I4_0, OpCodes.Ceq],
            Op.GreaterOrEqual => [type.IsFloating ? OpCodes.Clt_Un : less, OpCodes.Ldc_I4_0, OpCodes.Ceq],
            Op.Negate => [OpCodes.Neg],
            Op.Complement => [OpCodes.Not, Narrowing(type)],
            Op.Add => [OpCodes.Add],
            Op.Subtract => [OpCodes.Sub],
            Op.Multiply => [OpCodes.Mul],
            Op.Divide => [isUnsigned ? OpCodes.Div_Un : OpCodes.Div],
            Op.Remainder => [isUnsigned ? OpCodes.Rem_Un : OpCodes.Rem],
            _ => [],
        };
        Array.ForEach(instructions, il.Emit);
        if (instructions.Length == 0)
        {
            CallFunction(op, type);
        }
    }

    private void CallFunction(Op op, ScalarType type)
    {
        if (op is Op.IsNaN or Op.IsFinite || op == Op.Abs && type.IsFloating)
        {
            il.Emit(OpCodes.Call, TypeOf(type).GetMethod(op.ToString(), [TypeOf(type)])!);
        }
        else if (op.IsLibraryFunction())
        {
            Type[] operands = op is Op.Pow or Op.Atan2 ? [typeof(double), typeof(double)] : [typeof(double)];
            il.Emit(
                OpCodes.Call,
                (op == Op.Round ? typeof(Arithmetic) : typeof(Math)).GetMethod(
                    op == Op.Ceil ? nameof(Math.Ceiling) : op.ToString(),
                    operands
                )!
            );
        }
        else
        {
            CallPrimitive(op == Op.Abs ? nameof(Primitives.SafeAbs) : op.ToString(), type);
        }
    }

    private static OpCode Narrowing(ScalarType type) =>
        type.Kind switch
        {
            ScalarKind.Int8 => OpCodes.Conv_I1,
            ScalarKind.UInt8 => OpCodes.Conv_U1,
            ScalarKind.Int16 => OpCodes.Conv_I2,
            ScalarKind.UInt16 => OpCodes.Conv_U2,
            ScalarKind.Int32 or ScalarKind.UInt32 => OpCodes.Conv_I4,
            _ => OpCodes.Nop,
        };

    private void Convert(ScalarType from, ScalarType to)
    {
        if (to.Kind == ScalarKind.Bool)
        {
            PushLiteral(new(from, 0));
            Array.ForEach([OpCodes.Ceq, OpCodes.Ldc_I4_0, OpCodes.Ceq], il.Emit);
        }
        else if (from.IsFloating && !to.IsFloating)
        {
            il.Emit(OpCodes.Conv_R8);
            CallPrimitive(nameof(Primitives.Saturate), to);
        }
        else if (from.Kind == ScalarKind.UInt64 && to.Kind == ScalarKind.Float)
        {
            il.Emit(OpCodes.Call, typeof(Arithmetic).GetMethod(nameof(Arithmetic.ToFloat))!);
        }
        else if (to.IsFloating)
        {
            il.Emit(
                from.Kind switch
                {
                    ScalarKind.UInt64 => OpCodes.Conv_R_Un,
                    ScalarKind.UInt32 => OpCodes.Conv_U8,
                    _ => OpCodes.Nop,
                }
            );
            il.Emit(to.Kind == ScalarKind.Float ? OpCodes.Conv_R4 : OpCodes.Conv_R8);
        }
        else
        {
            il.Emit(
                to.Bits < 64 ? Narrowing(to)
                : from.IsSigned ? OpCodes.Conv_I8
                : OpCodes.Conv_U8
            );
        }
    }
}
