using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Bridge.Logs;

internal sealed class TimelineTests
{
    [TestCase("0 1 2", "0 1 2", "", TestName = "Rising_stamps_are_kept")]
    [TestCase("7 9 8 10", "0 2 2 3", "time-went-back", TestName = "A_step_back_takes_the_time_before")]
    [TestCase("0 10 5 6 11", "0 10 10 10 11", "time-went-back", TestName = "Five_seconds_back_is_no_jump")]
    [TestCase("0 1 99999 2", "0 1 1 2", "wild-timestamp", TestName = "A_lone_stamp_far_ahead_is_ignored")]
    [TestCase("0 1 600 2 3", "0 1 1 2 3", "wild-timestamp", TestName = "A_lone_stamp_minutes_ahead_is_ignored")]
    [TestCase("0 1 -500 2", "0 1 1 2", "wild-timestamp", TestName = "A_lone_stamp_far_behind_is_ignored")]
    [TestCase("0 1 99999", "0 1 1", "wild-timestamp", TestName = "A_wild_last_stamp_is_ignored")]
    [TestCase("-99999 5 6", "0 0 1", "wild-timestamp", TestName = "A_wild_first_stamp_is_ignored")]
    [TestCase("0 1 99999 -500 2", "0 1 1 1 2", "wild-timestamp", TestName = "Two_different_wild_stamps_are_ignored")]
    [TestCase("0 1 99999 5555555 2", "0 1 1 1 2", "wild-timestamp", TestName = "Two_rising_wild_stamps_are_ignored")]
    [TestCase("0 600 1200 4800", "0 600 1200 4800", "", TestName = "Gaps_of_up_to_an_hour_are_kept")]
    [TestCase("0 1 100 -500 101", "0 1 100 100 101", "wild-timestamp", TestName = "A_gap_before_a_wild_stamp_is_kept")]
    [TestCase("0 20 3 4", "0 0 3 4", "wild-timestamp", TestName = "A_stamp_that_the_log_returns_from_is_wild")]
    [TestCase("0 19 20 3 4", "0 19 20 | 0 1", "time-jumped", TestName = "A_lasting_jump_back_starts_a_run")]
    [TestCase("0 1 3602 3603", "0 1 | 0 1", "time-jumped", TestName = "A_lasting_jump_forward_starts_a_run")]
    [TestCase("0 4 8 12 6.5 7.5 8.5", "0 4 8 12 | 0 1 2", "time-jumped", TestName = "A_jump_of_just_over_five_seconds_back_starts_a_run")]
    public void Stamps_become_times(string stamps, string times, string warning)
    {
        var log = new TlogBuilder();
        foreach (var stamp in stamps.Split(' '))
        {
            log.Heartbeat(double.Parse(stamp));
        }

        var read = LogContents.Of(log.ToArray());
        var runs = read.Records.GroupBy(record => record.Run, record => record.TimeUs / 1e6).Select(run => string.Join(' ', run));
        Assert.That((string.Join(" | ", runs), string.Join(' ', read.Codes)), Is.EqualTo((times, warning)));
    }
}
