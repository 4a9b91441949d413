using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Dsl.Cfs;

internal sealed class CfsCheckTests
{
    private const string Start = """
        monitor: watch
        types:
          P: {struct: {Header: "uint8[16]", x: int32}}
          Tiny: {struct: {x: int32}}
        inputs: {x: {cfs: p.x}}
        triggers: {high: x > 3}
        cfs:
          topics:
            p: {mid: 0x0890, type: P}

        """;

    // » marks where the error must point.
    [TestCase("  app: »seventeen_letters", "has 17 characters, and cFS has room for 16")]
    [TestCase("  app: »bat-mon", "cannot name a cFS app")]
    [TestCase("  app: »cfe_es", "already uses the name")]
    [TestCase("  api: »6.5", "'api' cannot be '6.5'")]
    [TestCase("  clock: »packets", "Did you mean 'packet'?")]
    [TestCase("  start: »on", "active, passive, disabled")]
    [TestCase("  includes: [»'a.h\" #define x']", "cannot name a header")]
    [TestCase("  mids: {»comand: 0x18E0}", "Did you mean 'command'?")]
    [TestCase("  mids: {command: »0x2000}", "a message id")]
    [TestCase("  mids: {command: »0x08E5}", "not the message id of a command")]
    [TestCase("  mids: {hk: »0x18E5}", "not the message id of a telemetry packet")]
    [TestCase("  mids: {hk: »0x08E1}", "already that of the app's 'firing' packet")]
    [TestCase("  mids: {command: 0x18AA, send_hk: »0x18AA}", "already that of the app's 'command' packet")]
    [TestCase("    q: {mid: »0x0890, type: P}", "already that of the topic 'p'")]
    [TestCase("    q: {mid: »0x08E0, type: P}", "Give the app other ids under 'mids'")]
    [TestCase("    q: {mid: »0x2890, type: P}", "a message id")]
    [TestCase("    q: {mid: »0, type: P}", "reserves the message id 0")]
    [TestCase("    »q: {mid: 0x0891, type: Tiny}", "'Tiny' has 4 bytes")]
    [TestCase("  actions: {a: {on: »hihg, mid: 0x18A9, code: 1}}", "Did you mean 'high'?")]
    [TestCase("  actions: {»a: {on: high, mid: 0x18A9}}", "has no 'code'")]
    [TestCase("  actions: {a: {on: high, mid: »0x08A9, code: 1}}", "not the message id of a command")]
    [TestCase("  actions: {a: {on: high, mid: 0x18A9, code: »128}}", "a command code")]
    [TestCase("  actions: {a: {on: high, mid: 0x18A9, code: 1, payload: [»12]}}", "needs a type")]
    [TestCase("  actions: {a: {on: high, mid: 0x18A9, code: 1, payload: [»x]}}", "constant")]
    [TestCase("  actions: {a: {on: high, mid: 0x18A9, code: 1, cooldown: »-1s}}", "'cooldown' is from 0s")]
    [TestCase("constants: {»BIG: {type: 'double[3000]', is: array(0.0 for i in 0..3000), tunable: true}}", "do not fit a cFE table")]
    public void What_cfs_would_refuse_is_an_error_at_check_with_its_place(string line, string message)
    {
        var errors = Check(Start + line.Replace("»", "", StringComparison.Ordinal)).Expect(2).Error;

        Assert.That(errors, Does.Contain($"spec.yaml:10:{line.IndexOf('»', StringComparison.Ordinal) + 1}: error: ").And.Contain(message));
        Assert.That(errors, Does.EndWith("spec.yaml: 1 error\n"));
    }

    [Test]
    public void A_field_outside_its_packet_is_an_error_at_its_line()
    {
        var spec = Start.Replace(
            "Tiny: {struct: {x: int32}}",
            "Tiny: {size: 20, struct: {x: {type: int32, offset: 17}}}",
            StringComparison.Ordinal
        );

        Assert.That(Check(spec).Expect(2).Error, Does.Contain("spec.yaml:4:").And.Contain("outside"));
    }

    [Test]
    public void A_long_monitor_name_is_an_error_only_where_it_would_name_an_app()
    {
        var spec = Start.Replace("watch", "a_rather_long_monitor", StringComparison.Ordinal);

        Assert.That(Check(spec).Expect(2).Error, Does.Contain("spec.yaml:1:10: error").And.Contain("cfs: {app: NAME}"));
        Check(spec + "  app: short").Expect();
        Check("monitor: a_rather_long_monitor").Expect();
    }

    [Test]
    public void The_packet_clock_earns_a_warning_where_it_meets_age()
    {
        var spec = "step: {every: 1s}\n" + Start.Replace("x > 3", "age(x) > 3s", StringComparison.Ordinal);

        Assert.That(Check(spec + "  clock: packet").Expect().Error, Does.Contain("spec.yaml:7:18: warning").And.Contain("total silence"));
        Assert.That(Check(spec + "  clock: arrival").Expect().Error, Is.Empty);
    }

    private static Outcome Check(string spec)
    {
        using var scratch = new Scratch();
        return Run.Monitor("check", scratch.Write("spec.yaml", spec));
    }
}
