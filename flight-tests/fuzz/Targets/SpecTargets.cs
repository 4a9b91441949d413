using System.Text;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.CodegenC;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;

namespace FlightMonitor.Fuzz.Targets;

/// <summary>Whole specs, and one expression in a spec that is otherwise good. What passes the checker goes on to C.</summary>
internal static class SpecTargets
{
    private const string Around = """
        monitor: m
        types:
          B: {struct: {t: int16, v: "uint16[3]"}}
          Mode: {enum: {off: 0, auto: 3}}
        constants: {N: 3}
        inputs: {p: bool, q: bool, x: int32, u: uint64, f: float, d: duration, b: B, m: Mode}
        nodes:
          sum2: {params: {a: any}, returns: a + (0 fby a)}
        triggers:
          t:
            when: >-
              EXPRESSION
        """;

    private static readonly string[] Expressions =
    [
        "p and not q implies eventually[0, 2s](x > 3 until[1, 2] q)",
        "if held(p, 3s) then 0 <= x % N < 0x2A else (1 fby x) << 2 in [1, 2]",
        "all(b.v[i] > 3 for i in 0..N) or with(b, t = 3) == B(t = 0, v = [1, 2, 3])",
        "once[3, 5 by x](m == Mode.auto) since[0, inf] age(f) > d * 2",
        "restart(sum2(f), p) > activate(mean_over[0, 4](f), q, 1e-3) ** 2 xor drop(1, [1, 2] ++ x) == int8(u)",
    ];

    private static readonly string[] Specs =
    [
        """
            monitor: a
            step: {inputs: [v], every: 1s, max_rate: 9, wait_for_all: true}
            constants:
              R: {type: P, is: 10.5, tunable: true}
            types:
              P: {refine: float, where: 0 <= it <= 100}
            inputs:
              v: {type: double, default: 1, mavlink: SYS_STATUS.load / 10 where load != 0, dataflash: [BAT.Volt, C.V]}
            streams:
              low: v < R
            triggers:
              t: {require: "low implies always[0, 2s](low)", args: {a: v}, severity: info}
            prove: {ok: R >= 0}
            examples:
              e: {records: [{time: 0s, v: 1}], fires: {t: [0s..1s]}}
            """,
        """
            monitor: b
            inputs: {p: bool}
            nodes:
              n: {params: {k: int32}, streams: {s: 0 fby s + k}, returns: s, rely: k > 0, guarantee: result >= 0}
            machines:
              m:
                initial: x
                outputs: {o: {type: int32, initial: 0}}
                states:
                  x: {unless: [{if: p, then: y}]}
                  y:
                    set: {o: last(o) + n(1)}
                    unless: [{if: not p, resume: x}]
            triggers: {t: m.y and o > 2}
            """,
        """
            monitor: c
            types:
              H: {size: 24, struct: {a: {type: uint16, offset: 16, bit: 1, bits: 3}, b: {type: "int8[2]", offset: 20}}}
            cfs:
              api: 7
              topics: {h: {mid: 0x883, type: H}}
              actions: {go: {on: t, mid: 0x18A9, code: 4, payload: [uint16(1)], cooldown: 2s}}
            inputs: {a: {cfs: h.a}}
            triggers: {t: a > 1}
            """,
        """
            monitor: d
            fleet: {systems: [1, 2]}
            step: {every: 1s}
            inputs:
              z: &z {type: float, per_vehicle: true}
              w: *z
            assume: {up: "z[0] > 0"}
            triggers: {t: "any(fresh(z[i]) and z[i] > w[j] for i in 0..FLEET for j in 0..i)"}
            """,
    ];

    private static readonly string[] Words = (
        "if then else fby ++ implies iff and or not since until release in for by inf next previous once historically always eventually held rising changed "
        + "fresh seen age time step at_end initially drop restart activate last with all any count sum min max array sum_over clamp abs pow contains "
        + "true 1.5 1e308 1s 1us 9h N p x u f d b m bool int8 uint64 float duration ( ) [ ] , . .. - ~ / % ** << == < \" ' : { } # &a *a"
    ).Split(' ');

    public static IEnumerable<FuzzTarget> All =>
        [
            new(
                "spec",
                () => Specs.Select(Encoding.UTF8.GetBytes),
                input => Load(new("fuzz.yaml", input)),
                [.. Words, .. SpecKeys.Spec, .. SpecKeys.Input]
            ),
            new("expression", () => Expressions.Select(Encoding.UTF8.GetBytes), LoadExpression, Words),
        ];

    private static void LoadExpression(byte[] input) =>
        Load(new("fuzz.yaml", Around.Replace("EXPRESSION", Encoding.UTF8.GetString(input).ReplaceLineEndings(" "))));

    private static void Load(SourceFile file)
    {
        var result = Compiler.Load(file, new(_ => Dialect.BuiltIn));
        var shown = string.Join('\n', result.Diagnostics);
        _ = result.Flight is { } flight ? new CMonitor(flight, new()).Source : throw new Dsl.Files.UserErrorException(shown);
    }
}
