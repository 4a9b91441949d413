using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Report.Evidence.Tracks;
using FlightMonitor.Report.Formulas;

namespace FlightMonitor.Report.Evidence.Margins;

/// <summary>For <c>require: demand implies eventually[0, d](response)</c>, finds the slowest response.</summary>
internal sealed class Deadline(Claim window, Truth demand, Truth response)
{
    private long? waitingSinceUs;
    private (long SinceUs, long WaitUs)? slowest;

    public static Deadline? Of(Claim root, bool isRequirement, TrackSet tracks) =>
        isRequirement
        && root is { Kind: ClaimKind.Implies, Parts: [{ Expr.IsFuture: false } demand, { Kind: ClaimKind.Temporal } window] }
        && window
            is
        {
            Temporal: { Op: TemporalOp.Eventually, Interval: { Clock: ClockKind.Time, Low: 0 } },
            Parts: [{ Expr.IsFuture: false } response]
        }
            ? new(window, tracks[demand], tracks[response])
            : null;

    public void OnStep(long timeUs)
    {
        if (demand.State == 1 && response.State != Lane.NoValue)
        {
            waitingSinceUs ??= timeUs;
        }

        if (response.State == 1 && waitingSinceUs is { } since)
        {
            slowest = slowest?.WaitUs >= timeUs - since ? slowest : (since, timeUs - since);
            waitingSinceUs = null;
        }
    }

    /// <summary>Right only for a clear trigger, where every demand was met.</summary>
    public Margin? Finish()
    {
        var allowedUs = window.Temporal.Interval.High!.Value;
        return slowest is not var (sinceUs, waitUs)
            ? null
            : new(
                window.Definition ?? window.Text,
                (allowedUs - waitUs) / 1e6,
                sinceUs + waitUs,
                $"{Words.Code(window.Parts[0].Text)} took {Words.Time(waitUs)} from {Words.Time(sinceUs)}, {Words.Time(allowedUs - waitUs)} under the {Words.Time(allowedUs)} allowed",
                "s"
            );
    }
}
