using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Steps;

/// <summary>Short ways to write the step program's own small expressions. An absent condition is always true.</summary>
internal static class Code
{
    public static readonly Literal True = new(Scalar.Of(true));
    public static readonly Literal False = new(Scalar.Of(false));

    /// <summary>The type of a <see cref="Verdict"/>. Inside a future formula, fired and clear stand for true and false.</summary>
    public static readonly EnumType VerdictType = new(
        "verdict",
        ScalarType.UInt8,
        [("none", 0), ("clear", 1), ("fired", 2), ("undecided", 3)]
    );

    public static Literal Of(Verdict verdict) => new(new(VerdictType, (long)verdict));

    public static Literal Number(DataType type, long value) => new(new((ScalarType)type, value));

    public static Literal Index(long value) => Number(ScalarType.Int32, value);

    public static Value Not(Value a) =>
        a switch
        {
            Literal known => known.Number.IsTrue ? False : True,
            Compute { Op: Op.Not } twice => twice.Left,
            Compute { Op: Op.Equal or Op.NotEqual } test => test with { Op = test.Op == Op.Equal ? Op.NotEqual : Op.Equal },
            _ => new Compute(Op.Not, ScalarType.Bool, a),
        };

    public static Value And(Value? a, Value b) =>
        a is null or Literal { Number.IsTrue: true } ? b
        : b is Literal { Number.IsTrue: true } ? a
        : new Compute(Op.And, ScalarType.Bool, a, b);

    public static Value Or(Value a, Value b) =>
        a is Literal { Number.IsTrue: false } ? b
        : b is Literal { Number.IsTrue: false } ? a
        : new Compute(Op.Or, ScalarType.Bool, a, b);

    public static Value Test(Value a, Op op, Value b) => new Compute(op, ScalarType.Bool, a, b);

    public static Value Test(Value a, Op op, long b) => Test(a, op, Number(a.Type, b));

    /// <summary>Arithmetic that is unsigned, or is known not to overflow.</summary>
    public static Value Apply(Value a, Op op, Value b) =>
        (a, b) switch
        {
            (Literal x, Literal y) => new Literal(Arithmetic.Apply(op, x.Number, y.Number).Value),
            (_, Literal { Number.Bits: 0 }) when op is Op.Add or Op.Subtract => a,
            _ => new Compute(op, a.Type, a, b),
        };

    public static Value Apply(Value a, Op op, long b) => Apply(a, op, Number(a.Type, b));

    public static Value As(Value value, ScalarType type) =>
        value.Type == type ? value
        : value is Literal known ? new Literal(Arithmetic.Cast(known.Number, type), known.Name)
        : new Conversion(value, type);

    public static Assign Increment(Place counter) => new(counter, Apply(counter, Op.Add, 1));

    /// <summary>The entry of a queue that a counter points to.</summary>
    public static Place Entry(Place ring, Value counter) =>
        ((RingType)ring.Type).Room is var room && room is { Size: 1, CanRunOut: false }
            ? ring[Index(0)]
            : ring[Apply(counter, Op.Remainder, new RoomSize(room))];

    public static IReadOnlyList<Statement> When(Value? condition, params IReadOnlyList<Statement> then) =>
        condition is null || then.Count == 0 ? then : [new If(condition, then)];

    /// <summary>Records how many entries a queue that can run out needs now.</summary>
    public static IReadOnlyList<Statement> NotePeak(Storage storage, Room room, Value entries) =>
        room.CanRunOut ? [new Assign(storage.Peak(room), Apply(storage.Peak(room), Op.Max, entries))] : [];
}
