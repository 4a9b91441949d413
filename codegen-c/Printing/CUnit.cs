using FlightMonitor.CodegenC.Naming;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CodegenC.Printing;

/// <summary>A procedure as a C function.</summary>
/// <param name="Roots">The structs that it is given, before its own parameters.</param>
internal sealed record CFunction(Procedure Procedure, string Name, IReadOnlyList<RootKind> Roots)
{
    public bool IsPublic { get; init; } = true;

    public bool TakesPacket { get; init; }

    /// <summary>For one that takes a verdict, the report whose address it returns in place of true.</summary>
    public Place? Report { get; init; }
}

/// <summary>One monitor's functions, and what the printing of its header and its source share.</summary>
internal sealed class CUnit
{
    private readonly Dictionary<Procedure, CFunction> byProcedure = [];

    public CUnit(StepProgram program, COptions options, CNames names)
    {
        (Program, Options, Names) = (program, options, names);
        Types = new(names);
        Helpers = new(this);
        RootKind[] both = [RootKind.State, RootKind.Inputs];
        Add(new(program.Reset, names.Reset, both));
        foreach (var input in program.Spec.Inputs)
        {
            Add(new(Marking(input), names.Mark(input), [RootKind.Inputs]));
        }

        foreach (var message in options.Decoders)
        {
            Add(new(DecoderBuilder.Build(program, message, inFlight: true), names.Decoder(message), both) { TakesPacket = true });
        }

        Add(new(program.Advance, names.Advance, both));
        foreach (var watch in program.Watches)
        {
            Add(new(watch.Take, names.Function(watch.Take), [RootKind.State]) { Report = watch.Report });
        }

        Add(new(program.Finish, names.Finish, [RootKind.State]));
        if (program.Spec.Tunables.Count > 0)
        {
            Add(new(program.CheckTunables, names.TunablesValid, [RootKind.Tunables]));
        }
    }

    public StepProgram Program { get; }

    public COptions Options { get; }

    public CNames Names { get; }

    public CTypes Types { get; }

    public CHelpers Helpers { get; }

    /// <summary>Each after those that it calls.</summary>
    public List<CFunction> Functions { get; } = [];

    /// <summary>The constant arrays and structs that have been printed as names, in that order.</summary>
    public OrderedDictionary<Table, string> Tables { get; } = [];

    public bool UsesFloats { get; set; }

    public bool UsesMathLibrary { get; set; }

    public CFunction this[Procedure procedure] => byProcedure[procedure];

    public static string RootName(RootKind root) => root.ToString().ToLowerInvariant();

    /// <summary>The structs that some statements touch, themselves or through their calls.</summary>
    public HashSet<RootKind> RootsUsed(IReadOnlyList<Statement> body) =>
        [
            .. Statement
                .AllValues(body)
                .Select(value =>
                    value switch
                    {
                        Root root => root.Kind,
                        Faulting { Site.Index: >= 0 } or Compute { Site.Index: >= 0 } => RootKind.State,
                        _ => (RootKind?)null,
                    }
                )
                .OfType<RootKind>(),
            .. Statement
                .All(body)
                .SelectMany(statement =>
                    statement switch
                    {
                        CountFault { Site.Index: >= 0 } => [RootKind.State],
                        Call call => this[call.Callee].Roots,
                        _ => [],
                    }
                ),
        ];

    public string Signature(CFunction function)
    {
        var result =
            function.Report is { } report ? $"const {Names.Type(report.Type)} *"
            : function.Procedure.Returns ? "bool "
            : "void ";
        string[] parameters =
        [
            .. function.Roots.Select(root =>
                root switch
                {
                    RootKind.State => $"{Names.State} *state",
                    RootKind.Inputs => $"{Names.Inputs} *inputs",
                    _ => $"const {Names.Tunables} *tunables",
                }
            ),
            .. function.TakesPacket ? ["const uint8_t *packet"] : Array.Empty<string>(),
            .. function.Procedure.Parameters.Select(parameter => Types.Declaration(parameter.Type, parameter.Name)),
        ];
        return $"{(function.IsPublic ? "" : "static ")}{result}{function.Name}({(parameters.Length == 0 ? "void" : string.Join(", ", parameters))})";
    }

    private void Add(CFunction function)
    {
        foreach (var callee in function.Procedure.Callees.Where(callee => !byProcedure.ContainsKey(callee)))
        {
            var inner = new CFunction(callee, Names.Function(callee), []) { IsPublic = false };
            Add(inner);
            Functions[^1] = byProcedure[callee] = inner with { Roots = [.. RootsUsed(callee.Body).Order()] };
        }

        Functions.Add(byProcedure[function.Procedure] = function);
    }

    private Procedure Marking(Input input)
    {
        var marks = DecoderBuilder.Mark(Program.Storage, input, Parameters.Slot);
        var purpose =
            $"Call it after writing inputs->value.{Names.Member(Program.Storage.Inputs["value"].Type, input.Name)}{(input.PerVehicle ? "[slot]" : "")}.";
        return input is { PerVehicle: true, Type: ArrayType fleet }
            ? new(
                "mark",
                purpose,
                [Parameters.Slot, Parameters.TimeUs],
                [
                    new If(
                        Code.And(Code.Test(Parameters.Slot, Op.GreaterOrEqual, 0), Code.Test(Parameters.Slot, Op.Less, fleet.Length)),
                        marks
                    ),
                ]
            )
            : new("mark", purpose, [Parameters.TimeUs], marks);
    }
}
