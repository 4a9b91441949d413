using System.Diagnostics;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Runtime;

namespace FlightMonitor.Bridge.Replay;

/// <summary>Replays logs, as many at once as there are cores. Results are in the order of the logs, whichever finishes first.</summary>
internal sealed class Replayer(CompiledMonitor monitor, ReplayOptions options)
{
    private readonly Dictionary<RunOutcome, Source> sources = new(ReferenceEqualityComparer.Instance);
    private MergedFlight? merged;

    /// <summary>The files in folders that turned out to be no logs.</summary>
    public List<string> PassedOver { get; } = [];

    private IReadOnlyList<int> Fleet => monitor.Spec.Fleet;

    /// <summary>Refuses the options that need a fleet, or that a fleet rules out.</summary>
    public static void CheckFleet(CheckedSpec spec, ReplayOptions options)
    {
        if (spec.Fleet.Count == 0 ? options.Merges : options.Reading.System is not null)
        {
            throw new UserErrorException(
                spec.Fleet.Count == 0
                    ? "--merge joins the logs of a fleet, and this spec has no 'fleet'."
                    : "--system picks one vehicle, and this spec's 'fleet' names its own."
            );
        }
    }

    public ResultSet Replay(IReadOnlyList<LogInput> logs)
    {
        CheckFleet(monitor.Spec, options);
        var spec = Outcomes.Of(monitor.Spec, options.Reading.Hash);
        if (options.Merges)
        {
            var parts = logs.Where(log => !IsNoLog(log)).ToList();
            PassedOver.AddRange(logs.Except(parts).Select(log => log.Path));
            return new(spec, parts.Count == 0 ? [] : [(merged = new(parts, monitor, options)).Replay(monitor)]);
        }

        var done = new Source[logs.Count];
        Cores.Share(logs.Count, i => done[i] = ReplayOrFail(logs[i]));
        List<RunOutcome> runs = [];
        List<LogFailure> failures = [];
        foreach (var source in done)
        {
            runs.AddRange(source.Runs);
            failures.AddRange(source.Failure is { } message ? [new(source.Log.Path, message)] : []);
            PassedOver.AddRange(source is { Failure: null, Runs: [] } ? [source.Log.Path] : []);
            source.Runs.ForEach(run => sources[run] = source);
        }

        return new(spec, runs) { Failures = failures };
    }

    /// <summary>See <see cref="Bridge.Replay.Rerun"/>. Successive segments of one vehicle take one reading of their log.</summary>
    public void Rerun(IReadOnlyList<RunOutcome> runs, CompiledMonitor again, Func<RunOutcome, IRunObserver> observe)
    {
        for (var next = 0; next < runs.Count;)
        {
            var first = runs[next];
            if (merged is not null)
            {
                merged.Replay(again, observe(runs[next++]));
                continue;
            }

            var source = sources[first];
            var batch = new Dictionary<int, RunOutcome>();
            for (
                ;
                next < runs.Count
                    && sources[runs[next]] == source
                    && runs[next].Vehicle == first.Vehicle
                    && (batch.Count == 0 || runs[next].Segment > runs[next - 1].Segment);
                next++
            )
            {
                batch[runs[next].Segment] = runs[next];
            }

            using var pass = new LogPass(source.Log, again, options, isFirst: false);
            var slots = !pass.IsMavlink ? null : source.Slots ?? Slots.Only(first.Vehicle);
            var group = pass.Into(
                new SingleRun(again, slots) { Observe = segment => batch.TryGetValue(segment, out var run) ? observe(run) : null }
            );
            var last = runs[next - 1].Segment;
            pass.Read(() => group.SegmentsEnded <= last);
        }
    }

    // Any text may be a table, so a file with no log's name counts only if its content is of another format.
    private bool IsNoLog(LogInput log)
    {
        // A pipe or a device has no size, and opening one might never return.
        if (!log.IsDoubtful || log.Size == 0)
        {
            return log.IsDoubtful;
        }

        try
        {
            using var pass = new LogPass(log, monitor, options with { Reading = options.Reading with { Format = null } }, isFirst: false);
            return pass.Reader.Format.Kind == SourceKind.Csv && options.Reading.Format is null;
        }
        catch (NotALogException)
        {
            return true;
        }
    }

    private Source ReplayOrFail(LogInput log)
    {
        var started = Stopwatch.GetTimestamp();
        try
        {
            return IsNoLog(log) ? new(log) : Replay(log);
        }
        catch (Exception e) when (e is UserErrorException or IOException or UnauthorizedAccessException)
        {
            return new(log) { Failure = e.Message.StartsWith(log.Path, StringComparison.Ordinal) ? e.Message : $"{log.Path}: {e.Message}" };
        }
        finally
        {
            options.LogDone?.Invoke(log, Stopwatch.GetElapsedTime(started));
        }
    }

    private Source Replay(LogInput log)
    {
        var census = Fleet.Count > 0 ? FindFleet(log) : null;
        var source = new Source(log) { Slots = census is null ? null : new(Fleet, census.Vehicles) };
        using var pass = new LogPass(log, monitor, options, isFirst: true);
        var group = pass.Into<MonitorGroup>(
            pass.IsMavlink && census is null ? new VehicleRuns(monitor, options.Reading.System) : new SingleRun(monitor, source.Slots)
        );
        pass.Read();
        List<LogWarning> warnings = [.. pass.Reader.Warnings.All, .. census is null ? [] : Census.WarnOfAbsent(Fleet, census.Systems)];
        foreach (var run in group.Runs)
        {
            source.Runs.Add(run.Outcome(pass.Identity(run.StartUtc), warnings, pass.Feeder));
        }

        return source.Runs.Count > 0
            ? source
            : throw new CannotReplayException(
                $"it has no record that this spec can use. {string.Join(' ', warnings.Select(warning => warning.Message))}".TrimEnd()
            );
    }

    // A fleet has one run, so which component of each system is its vehicle must be known first. That seldom takes more than a second of
    // the log.
    private Census? FindFleet(LogInput log)
    {
        using var pass = new LogPass(log, monitor, options, isFirst: false);
        var census = pass.IsMavlink ? pass.Into(new Census()) : null;
        pass.Read(() => census is not null && Fleet.Any(system => !census.Vehicles.Exists(vehicle => vehicle.System == system)));
        return census;
    }

    private sealed class Source(LogInput log)
    {
        public LogInput Log => log;

        public List<RunOutcome> Runs { get; } = [];

        public Slots? Slots { get; init; }

        public string? Failure { get; init; }
    }
}
