using static FlightMonitor.Tests.Library.Streams;

namespace FlightMonitor.Tests.Library;

/// <summary>The library's nodes and windows over one irregular log, each against a computation from the whole history.</summary>
[TestFixture("interpreter")]
[TestFixture("c")]
internal sealed class SignalNodeTests(string engine)
{
    private const int Count = 400;

    private const string Spec = """
        inputs: {x: double, n: int16, p: bool, q: bool, votes: "uint8[5]", wild: double}
        streams:
          delta_x: delta(x)
          delta_n: delta(n)
          rate_n: rate(n)
          counted: count_when(60, p)
          never_counted: count_when(0, p)
          since_p: time_since(p)
          latched: latch(p, q)
          banded: hysteresis(x, -20, 35.5)
          ticks: clock(7, 3)
          always_ticks: clock(1, 0)
          winner: majority(votes)
          is_won: has_majority(votes)
          is_pair_won: has_majority([votes[0], votes[1]])
          middle: median3(votes[0], votes[1], votes[2])
          in_radians: radians(x)
          in_degrees: degrees(x)
          wrapped: wrap_180(n * 45)
          waves: "[sin(x), cos(x), tan(x / 40), asin(x / 50), acos(x / 50), atan(x), atan2(x, -3)]"
          curves: "[sinh(x / 20), cosh(x / 20), tanh(x / 20), asinh(x), acosh(x + 51), atanh(x / 50)]"
          powers: "[exp(x / 20), log(x + 50), log10(x + 50), pow(x + 50, 0.3), -x ** 2, 2 ** 1.01 ** x]"
          sum_steps: sum_over[0, 9](n)
          sum_time: sum_over[0, 2s](x)
          min_steps: min_over[0, 30](x)
          min_time: min_over[0, 700ms](n)
          max_steps: max_over[0, 0](x)
          max_time: max_over[0, 5s](x)
          mean_steps: mean_over[0, 4](n)
          mean_time: mean_over[0, 1s](x)
          count_steps: count_over[0, 15](p)
          count_time: count_over[0, 3s](q)
          sum_wild: sum_over[0, 3](wild)
          max_wild: max_over[0, 3](wild)
        """;

    private readonly List<Row> rows = [];
    private Dictionary<string, double[]> trace = [];

    [OneTimeSetUp]
    public void ReplayTheLog()
    {
        var random = new Random(6);
        for (long timeUs = 0; rows.Count < Count; timeUs += random.GetItems([1, 100_000, 100_000, 250_000, 900_000], 1)[0])
        {
            rows.Add(
                new(
                    timeUs,
                    X: (random.NextDouble() * 100) - 50,
                    N: rows.Count > 0 && random.Next(3) > 0 ? rows[^1].N : random.Next(-20, 20),
                    P: rows.Count > 4 && random.Next(4) == 0,
                    Q: random.Next(3) == 0,
                    Votes: random.GetItems<double>([1, 2, 7], 5),
                    Wild: (rows.Count % 30) switch
                    {
                        5 => 1e300,
                        15 => double.NaN,
                        25 => double.PositiveInfinity,
                        _ => 0.25,
                    }
                )
            );
        }

        trace = Replay(
            engine,
            Spec,
            "x,n,p,q,wild,votes[0],votes[1],votes[2],votes[3],votes[4]",
            rows.Select(row => (row.TimeUs, (double[])[row.X, row.N, Bit(row.P), Bit(row.Q), row.Wild, .. row.Votes]))
        );
    }

    [Test]
    public void Delta_is_the_change_since_the_step_before()
    {
        Check("delta_x", past => past[^1].X - past[Math.Max(0, past.Count - 2)].X);
        Check("delta_n", past => past[^1].N - past[Math.Max(0, past.Count - 2)].N);
    }

    [Test]
    public void Rate_is_the_slope_between_the_latest_different_values_and_fades() =>
        Check(
            "rate_n",
            past =>
                past.Where((row, i) => i == 0 || row.N != past[i - 1].N).ToList() is [.., var from, var to]
                    ? (to.N - from.N) * 1e6 / Math.Max(to.TimeUs - from.TimeUs, past[^1].TimeUs - to.TimeUs)
                    : 0
        );

    [Test]
    public void Count_when_stops_at_its_limit()
    {
        Check("counted", past => Math.Min(60, past.Count(row => row.P)));
        Check("never_counted", _ => 0);
        Assert.That(rows.Count(row => row.P), Is.GreaterThan(60));
    }

    [Test]
    public void Time_since_runs_from_the_first_step_until_the_event_has_happened() =>
        Check("since_p", past => past[^1].TimeUs - (past.FindLast(row => row.P) ?? past[0]).TimeUs);

    [Test]
    public void A_latch_follows_the_latest_command_and_set_wins() =>
        Check("latched", past => Bit(past.FindLast(row => row.P || row.Q) is { P: true }));

    [Test]
    public void Hysteresis_follows_the_latest_value_outside_its_band() =>
        Check("banded", past => Bit(past.FindLast(row => row.X is < -20 or > 35.5) is { X: > 0 }));

    [Test]
    public void A_clock_ticks_once_in_each_period()
    {
        Check("ticks", past => Bit((past.Count - 1) % 7 == 3));
        Check("always_ticks", _ => 1);
    }

    [Test]
    public void The_vote_goes_to_the_commonest_value_and_a_tie_to_the_first()
    {
        Check("winner", past => past[^1].Votes.CountBy(vote => vote).MaxBy(tally => tally.Value).Key);
        Check("is_won", past => Bit(past[^1].Votes.CountBy(vote => vote).Any(tally => tally.Value >= 3)));
        Check("is_pair_won", past => Bit(past[^1].Votes[0] == past[^1].Votes[1]));
        Check("middle", past => past[^1].Votes[..3].Order().ElementAt(1));
    }

    [Test]
    public void Angles_convert_and_wrap()
    {
        Check("in_radians", past => double.DegreesToRadians(past[^1].X));
        Check("in_degrees", past => double.RadiansToDegrees(past[^1].X));
        Check("wrapped", past => Enumerable.Range(-180, 360).Single(angle => (angle - (past[^1].N * 45)) % 360 == 0));
    }

    [Test]
    public void Each_mathematical_function_is_the_one_that_it_is_named_for()
    {
        Of(
            "waves",
            x => [Math.Sin(x), Math.Cos(x), Math.Tan(x / 40), Math.Asin(x / 50), Math.Acos(x / 50), Math.Atan(x), Math.Atan2(x, -3)]
        );
        Of("curves", x => [Math.Sinh(x / 20), Math.Cosh(x / 20), Math.Tanh(x / 20), Math.Asinh(x), Math.Acosh(x + 51), Math.Atanh(x / 50)]);
        Of(
            "powers",
            x => [Math.Exp(x / 20), Math.Log(x + 50), Math.Log10(x + 50), Math.Pow(x + 50, 0.3), -(x * x), Math.Pow(2, Math.Pow(1.01, x))]
        );

        void Of(string stream, Func<double, double[]> expected)
        {
            foreach (var i in Enumerable.Range(0, expected(0).Length))
            {
                Check($"{stream}[{i}]", past => expected(past[^1].X)[i]);
            }
        }
    }

    [Test]
    public void A_window_of_steps_covers_both_its_ends()
    {
        Check("sum_steps", past => past.TakeLast(10).Sum(row => row.N));
        Check("min_steps", past => past.TakeLast(31).Min(row => row.X));
        Check("max_steps", past => past[^1].X);
        Check("mean_steps", past => past.TakeLast(5).Average(row => row.N));
        Check("count_steps", past => past.TakeLast(16).Count(row => row.P));
    }

    [Test]
    public void A_window_of_time_covers_both_its_ends()
    {
        Check("sum_time", past => Within(past, 2_000_000).Sum(row => row.X));
        Check("min_time", past => Within(past, 700_000).Min(row => row.N));
        Check("max_time", past => Within(past, 5_000_000).Max(row => row.X));
        Check("mean_time", past => Within(past, 1_000_000).Average(row => row.X));
        Check("count_time", past => Within(past, 3_000_000).Count(row => row.Q));
    }

    [Test]
    public void A_huge_or_invalid_value_leaves_no_mark_once_it_is_out_of_the_window()
    {
        Check("sum_wild", past => past.TakeLast(4).Sum(row => row.Wild));
        Check("max_wild", past => past.TakeLast(4).Select(row => row.Wild).Aggregate(Math.Max));
    }

    private static IEnumerable<Row> Within(List<Row> past, long spanUs) => past.Where(row => past[^1].TimeUs - row.TimeUs <= spanUs);

    private void Check(string stream, Func<List<Row>, double> expected) =>
        Assert.That(
            trace[stream],
            Is.EqualTo(Enumerable.Range(1, Count).Select(length => expected(rows[..length]))).Within(1e-7).Percent,
            stream
        );

    private sealed record Row(long TimeUs, double X, int N, bool P, bool Q, double[] Votes, double Wild);
}
