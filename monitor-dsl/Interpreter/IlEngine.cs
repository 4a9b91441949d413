using System.Reflection.Emit;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Steps;

namespace FlightMonitor.Dsl.Interpreter;

/// <summary>The interpreter: it compiles the step program to IL over flat memory, so a step neither boxes nor allocates.</summary>
internal sealed class IlEngine(StepProgram program, MemoryLayout layout)
{
    private readonly Dictionary<Procedure, DynamicMethod> methods = [];

    // The code holds the addresses of these, and each delegate holds this object.
    private readonly Dictionary<object, byte[]> constants = [];

    public StepProgram Program => program;

    public MemoryLayout Layout => layout;

    public static StepCode Compile(StepProgram program, MemoryLayout layout) =>
        DeepStack.Run(() =>
        {
            var engine = new IlEngine(program, layout);
            return new StepCode(
                layout,
                engine.Compile<Command>(program.Reset),
                engine.Compile<AdvanceCall>(program.Advance),
                engine.Compile<Command>(program.Finish),
                [.. program.Watches.Select(watch => watch.Verdict is null ? engine.Compile<Command>(watch.Take) : null)]
            );
        });

    public T Compile<T>(Procedure procedure)
        where T : Delegate => MethodOf(procedure, typeof(T) == typeof(DecodeCall)).CreateDelegate<T>(this);

    public DynamicMethod MethodOf(Procedure procedure, bool takesPacket = false)
    {
        if (!methods.TryGetValue(procedure, out var method))
        {
            Type[] roots = takesPacket ? [typeof(byte*), typeof(byte*), typeof(byte*)] : [typeof(byte*), typeof(byte*)];
            Type[] parameters =
            [
                typeof(IlEngine),
                .. roots,
                .. procedure.Parameters.Select(parameter => IlWriter.TypeOf(parameter.Scalar)),
            ];
            methods[procedure] = method = new(procedure.Name, typeof(bool), parameters, typeof(IlEngine), skipVisibility: true);
            new IlWriter(this, method.GetILGenerator()).Write(procedure, firstParameter: 1 + roots.Length);
        }

        return method;
    }

    /// <summary>The fixed address of some constant bytes.</summary>
    public unsafe nint AddressOf(object key, Func<byte[]> pinnedBytes)
    {
        var bytes = constants.TryGetValue(key, out var known) ? known : constants[key] = pinnedBytes();
        return (nint)System.Runtime.CompilerServices.Unsafe.AsPointer(ref bytes[0]);
    }
}
