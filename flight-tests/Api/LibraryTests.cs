using System.Buffers.Binary;
using System.Globalization;
using FlightMonitor.Api;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Api;

internal sealed class LibraryTests
{
    private const string Plain = """
        monitor: plain
        types:
          Mode: {enum: {manual: 0, auto: 3}}
          Pack: {struct: {temp: int8, volts: 'float[2]'}}
        constants: {LIMIT: 1.5}
        inputs: {x: double, n: uint8, mode: Mode, pack: Pack, wait: duration, ok: bool, late: uint64}
        triggers:
          high: {when: x > LIMIT, args: [x, n, mode, pack, wait, ok, late], severity: critical, id: R-1, text: Stays low.}
          answers: {require: 'ok implies eventually[0, 5s](not ok)'}
          unfed: late > 0
          divides: 10 / n > 100
        """;

    private static readonly string Battery = Project.File("specs/examples/battery.yaml");

    [TestCase("specs/examples/battery.yaml", 1000)]
    [TestCase("specs/examples/battery.yaml", 3)]
    [TestCase("specs/packs/copter.yaml", 7)]
    public void Frames_cut_anywhere_give_the_episodes_and_verdicts_of_a_replay(string path, int piece)
    {
        var log = SyntheticFlight.Tlog();
        var replayed = Run.Monitor(log, "replay", Project.File(path), "-", "--json", "-").Expect(0, 1).Json.GetProperty("runs")[0];
        var run = Spec.Load(Project.File(path)).StartMavlink(system: 1);
        List<(string, long, long)> episodes = [];
        run.EpisodeEnded += (_, episode) => episodes.Add((episode.Trigger.Name, episode.Start.Ticks / 10, episode.End!.Value.Ticks / 10));
        for (var at = 0; at < log.Length; at += 8 + 12 + log[at + 9])
        {
            var time = TimeSpan.FromMicroseconds(BinaryPrimitives.ReadInt64BigEndian(log.AsSpan(at)) - TlogBuilder.Start);
            log.AsSpan(at + 8, 12 + log[at + 9]).ToArray().Chunk(piece).ToList().ForEach(bytes => run.Feed(time, bytes));
        }

        var result = run.Finish();
        var triggers = replayed.GetProperty("triggers").EnumerateArray().ToDictionary(trigger => trigger.GetProperty("name").GetString()!);
        Assert.That(
            episodes,
            Is.Not.Empty.And.EquivalentTo(
                triggers.SelectMany(trigger =>
                    trigger
                        .Value.GetProperty("episodes")
                        .EnumerateArray()
                        .Select(episode =>
                            (trigger.Key, episode.GetProperty("start_us").GetInt64(), episode.GetProperty("end_us").GetInt64())
                        )
                )
            )
        );
        Assert.That(
            result.Verdicts.Values.Select(verdict => $"{verdict}".ToLowerInvariant()),
            Is.EqualTo(triggers.Values.Select(trigger => $"{trigger.GetProperty("verdict")}".Replace("-", "")))
        );
        Assert.That((result.Steps, result.Warnings.Count), Is.EqualTo((replayed.GetProperty("steps").GetInt64(), 0)));
    }

    [Test]
    public void Silence_is_noticed_when_time_passes_and_neither_noise_nor_another_vehicle_ends_it()
    {
        var run = Spec.Load(Battery).StartMavlink(system: 1);
        List<string> heard = [];
        run.EpisodeStarted += (_, episode) => heard.Add($"{episode.Trigger.Name} {episode.Start.TotalSeconds}");
        run.Feed(
            Seconds(0.5),
            [
                0xFD,
                0xFF,
                0,
                .. new TlogBuilder { Stamped = false, Version1 = true }
                    .Heartbeat(0)
                    .ToArray(),
            ]
        );
        run.Feed(
            Seconds(3),
            new TlogBuilder { Stamped = false }
                .From(2)
                .Heartbeat(0)
                .ToArray()
        );
        run.AdvanceTo(Seconds(3.9));
        Assert.That(heard, Is.Empty);
        run.AdvanceTo(Seconds(4.1));
        Assert.That(heard, Is.EqualTo(["link_lost 4"]));
        var result = run.Finish();
        Assert.That(result.Verdicts["low_battery"], Is.EqualTo(Verdict.NoData));
        Assert.That(result.Warnings, Has.One.Contains("Skipped 3 bytes"));
    }

    [Test]
    public void A_fleet_hears_each_of_its_systems()
    {
        var run = Spec.Parse(
                """
                monitor: pair
                fleet: {systems: [4, 9]}
                inputs: {roll: {mavlink: ATTITUDE.roll, per_vehicle: true}}
                triggers: {apart: 'roll[1] - roll[0] > 1'}
                """
            )
            .StartMavlink(system: 0);
        run.Feed(
            TimeSpan.Zero,
            new TlogBuilder { Stamped = false }
                .From(4)
                .Add(0, "ATTITUDE", ("roll", 1))
                .From(9)
                .Add(0, "ATTITUDE", ("roll", 3))
                .ToArray()
        );
        Assert.That(run.Finish().Verdicts["apart"], Is.EqualTo(Verdict.Fired));
    }

    [Test]
    public void Values_go_in_and_arguments_come_out_as_dotnet_values()
    {
        var run = Spec.Parse(Plain).StartValues();
        List<Episode> episodes = [];
        run.EpisodeStarted += (_, episode) => episodes.Add(episode);
        run.Feed(
            Seconds(1),
            ("n", 0),
            ("mode", "auto"),
            ("pack.temp", -3),
            ("pack.volts[0]", 1.5f),
            ("pack.volts[1]", 2),
            ("wait", Seconds(2)),
            ("ok", true)
        );
        run.Feed(Seconds(2), ("x", 2));
        var (result, high) = (run.Finish(), episodes.Single());
        Assert.That(
            (high.Trigger.Severity, high.Trigger.Id, high.Trigger.Text, high.Start, high.End),
            Is.EqualTo((Severity.Critical, "R-1", "Stays low.", Seconds(2), (TimeSpan?)null))
        );
        Assert.That(
            high.Arguments.Keys,
            Is.EqualTo(["x", "n", "mode", "pack.temp", "pack.volts[0]", "pack.volts[1]", "wait", "ok", "late"])
        );
        Assert.That(
            high.Arguments.Values.SequenceEqual([2.0, 0L, "auto", -3L, 1.5, 2.0, Seconds(2), true, null]),
            string.Join(", ", high.Arguments)
        );
        Assert.That(result.Verdicts.Values, Is.EqualTo([Verdict.Fired, Verdict.Undecided, Verdict.NoData, Verdict.Clear]));
        Assert.That(result.Warnings, Has.One.Contains("zero"));
    }

    [TestCase("n", 256, "uint8")]
    [TestCase("n", 1.5, "uint8")]
    [TestCase("ok", 1, "bool")]
    [TestCase("wait", 5, "duration")]
    [TestCase("mode", "Auto", "Mode")]
    [TestCase("x", null, "null")]
    [TestCase("mood", 1, "No input")]
    public void A_value_that_does_not_fit_is_refused_with_the_whole_record(string input, object? value, string cause)
    {
        var run = Spec.Parse(Plain).StartValues();
        Assert.That(() => run.Feed(Seconds(1), ("x", 9), (input, value!)), Throws.ArgumentException.With.Message.Contains(cause));
        run.Feed(Seconds(2), ("n", 1));
        Assert.That(run.Finish().Verdicts["high"], Is.EqualTo(Verdict.NoData));
    }

    [Test]
    public void A_clock_of_the_wrong_kind_and_a_finished_run_are_refused()
    {
        var run = Spec.Load(Battery).StartMavlink(system: 1);
        Assert.That(() => run.AdvanceTo(DateTime.UtcNow - DateTime.UnixEpoch), Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(() => run.AdvanceTo(Seconds(-1)), Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(run.Finish().Steps, Is.EqualTo(1));
        Assert.That(() => run.Feed(Seconds(1), []), Throws.InvalidOperationException);
    }

    [Test]
    public void A_spec_that_cannot_be_used_lists_its_errors()
    {
        var broken = Assert.Throws<SpecException>(() => Spec.Parse("monitor: m\ntriggers: {a: x, b: y}"))!;
        Assert.That(broken.Errors, Has.Count.EqualTo(2).And.All.StartWith("(text):2:"));
        Assert.That(() => Spec.Load("coptre"), Throws.TypeOf<SpecException>().With.Message.Contains("copter"));
        Assert.That(
            () => Spec.Parse(Plain).StartMavlink(1),
            Throws.TypeOf<SpecException>().With.Message.Contains("no input has a mavlink binding")
        );
        Assert.That(Spec.Parse("monitor: m\ninputs: {x: bool}\ntriggers: {a: age(x) > 1s}").Warnings, Has.One.Contains("silence"));
    }

    [Test]
    public void A_handler_that_throws_loses_no_other_episode()
    {
        var run = Spec.Parse("monitor: m\ninputs: {x: bool}\ntriggers: {a: x, b: x}").StartValues();
        List<string> heard = [];
        run.EpisodeStarted += (_, episode) => heard.Add(episode.Trigger.Name == "a" ? throw new TimeoutException() : episode.Trigger.Name);
        Assert.That(() => run.Feed(TimeSpan.Zero, ("x", true)), Throws.TypeOf<TimeoutException>());
        Assert.That(run.Finish().Verdicts.Values, Is.All.EqualTo(Verdict.Fired));
        Assert.That(heard, Is.EqualTo(["b"]));
    }

    [Test]
    public void The_callers_culture_changes_nothing_and_is_kept()
    {
        var (before, odd) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator, odd.NumberFormat.NegativeSign) = (",", ".", "~");
        CultureInfo.CurrentCulture = odd;
        try
        {
            var run = Spec.Parse(Plain, new Dictionary<string, string> { ["LIMIT"] = "-0.5" }).StartValues();
            string? inHandler = null;
            run.EpisodeStarted += (_, episode) => inHandler = $"{episode.Arguments["x"]}";
            Assert.That(() => run.Feed(TimeSpan.Zero, ("n", -1.5)), Throws.ArgumentException.With.Message.Contains("-1.5"));
            run.Feed(TimeSpan.Zero, ("x", -0.25));
            Assert.That((inHandler, CultureInfo.CurrentCulture), Is.EqualTo(("~0,25", odd)));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static TimeSpan Seconds(double seconds) => TimeSpan.FromSeconds(seconds);
}
