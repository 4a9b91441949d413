using FlightMonitor.Tests.CfsAppGen.Hosts;

namespace FlightMonitor.Tests.CfsAppGen;

/// <summary>A fixture with a running app that uses every feature. Each test has a cFS of its own.</summary>
internal abstract class PowerWatch(Host host, string clock = "arrival")
{
    public const int PowerMid = 0x0890;
    public const int ActionMid = 0x18A9;

    public const string Spec = """
        monitor: power_watch
        step: {inputs: all, every: 1s}
        types:
          Volts: {refine: double, where: 5 <= it <= 30}
          Mode: {enum: {safe: 0, science: 3}, base: uint8}
          Pack:
            struct: {Cells: "uint16[3]", Heat: int8}
          Power_t:
            struct: {Header: "uint8[16]", Volts: double, Pack: Pack, Mode: Mode}
          Switch_t:
            struct: {Header: "uint8[6]", Code: uint8, Checksum: uint8}
        constants:
          RESERVE: {type: Volts, is: 10.5, tunable: true}
        cfs:
          app: bat_mon
          clock: arrival
          topics:
            power: {mid: 0x0890, type: Power_t}
            switch: {mid: 0x1890, type: Switch_t}
          actions:
            shed_load: {on: low, mid: 0x18A9, code: 4, payload: [uint8(7), uint16(12), float(0.5)], cooldown: 4s}
        inputs:
          volts: {cfs: power.Volts}
          pack: {cfs: power.Pack}
          mode: {cfs: power.Mode}
          code: {cfs: switch.Code}
        triggers:
          low: {when: volts < RESERVE, args: [volts], severity: warning}
          hot: {when: 6000 / pack.Heat <= 100, args: [pack, mode], severity: critical}
          silent: {when: seen(volts) and age(volts) > 20s, severity: info}
          sagging: held(10.6 < volts < 11, 2s)
          obeys:
            require: fresh(code) and code == 9 implies eventually[0, 2s](mode == Mode.safe)
            args: [code]
        """;

    private int sequence;

    protected enum Code
    {
        Noop,
        ResetCounters,
        SetAppState,
        SetTriggerState,
        RestartMonitor,
    }

    protected enum State : ushort
    {
        Active = 1,
        Passive,
        Disabled,
    }

    protected BuiltApp App { get; private set; } = null!;

    protected Cfs Cfs { get; private set; } = null!;

    protected Host Host => host;

    /// <summary>For what only virtual time or a made-up bus can show.</summary>
    protected DoubleCfs Double => (DoubleCfs)Cfs;

    [SetUp]
    public void Start()
    {
        (sequence, Cfs) = (0, null!);
        App = BuiltApp.From(host, Spec.Replace("clock: arrival", $"clock: {clock}", StringComparison.Ordinal));
        Cfs = Cfs.Start(App);
    }

    [TearDown]
    public void Stop() => Cfs?.Dispose();

    protected byte[] Power(double volts, sbyte heat = 20, double seconds = 0, byte mode = 3) =>
        Packets.Telemetry(
            Cfs.IsOld(host),
            PowerMid,
            ++sequence,
            seconds,
            [.. BitConverter.GetBytes(volts), 1, 0, 2, 0, 44, 1, (byte)heat, 0, mode, .. new byte[7]]
        );

    protected byte[] Command(Code code, params ushort[] payload) => App.Command((int)code, payload);

    protected byte[] SetApp(State state) => Command(Code.SetAppState, (ushort)state, 0);

    protected byte[] SetTrigger(int trigger, State state) => Command(Code.SetTriggerState, (ushort)trigger, (ushort)state);

    /// <summary>Sends the packets, and then reads these numbers from housekeeping.</summary>
    protected double[] After(IEnumerable<byte[]> packets, string paths)
    {
        Cfs.Send(packets);
        return Cfs.Housekeeping(App).All(paths);
    }
}
