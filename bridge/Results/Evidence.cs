namespace FlightMonitor.Bridge.Results;

// What a second pass over a log adds to its results. JSON has each of these under its own name, in snake case.

/// <summary>What one run shows about a trigger, beyond its verdict.</summary>
/// <param name="FirstUs">When it was first checked: before that, an input that it reads had not arrived.</param>
/// <param name="Exercised">One of <see cref="Exercise"/>.</param>
/// <param name="Verdicts">Whether it fires, over the whole run.</param>
/// <param name="Overview">For a trigger without an episode, what its formula reads over the whole run.</param>
internal sealed record TriggerEvidence(
    string Exercised,
    IReadOnlyList<PremiseOutcome> Premises,
    IReadOnlyList<Margin> Margins,
    long? FirstUs = null,
    long? UndecidedFromUs = null,
    Lane? Verdicts = null,
    Figure? Overview = null
);

/// <summary>Whether a run put a trigger to the test.</summary>
internal static class Exercise
{
    public const string Yes = "yes";

    /// <summary>Some of its premises held, and some never did.</summary>
    public const string Partly = "partly";
    public const string Never = "never";
}

internal sealed record PremiseOutcome(string Formula, bool Held, long? FirstUs = null);

/// <summary>How far one limit could move before the verdict changed: above zero for a clear trigger, below for one that fired.</summary>
/// <param name="Formula">The comparison, or the operator that sets a deadline.</param>
/// <param name="TimeUs">When the deciding value occurred.</param>
internal sealed record Margin(string Formula, double Value, long TimeUs, string Sentence, string? Unit = null);

/// <summary>Why an episode began. The sentence has the spec's own words between backticks.</summary>
internal sealed record Explanation(string Sentence, IReadOnlyList<Fact> Facts, Figure? Figure = null);

/// <summary>A part of a formula had one truth value at every step of a span.</summary>
/// <param name="Signal">What it compares, where the sentence gives a <paramref name="Reading"/> of that at the first of these steps.</param>
internal sealed record Fact(
    string Formula,
    bool Value,
    long FirstStep,
    long LastStep,
    long StartUs,
    long EndUs,
    string? Signal = null,
    double? Reading = null
);

/// <summary>Plots over one span of time, with lanes beneath.</summary>
/// <param name="LeftOut">How many further signals the formula reads.</param>
internal sealed record Figure(long StartUs, long EndUs, IReadOnlyList<Plot> Plots, IReadOnlyList<Lane> Lanes, int LeftOut = 0);

internal sealed record Plot(IReadOnlyList<Series> Series, IReadOnlyList<Threshold> Thresholds, string? Unit = null);

internal sealed record Threshold(string Label, double Value);

/// <summary>Each value holds until the next. NaN marks a stretch with no finite value.</summary>
/// <param name="Thinned">Whether only the least, the greatest and the last value of each short stretch were kept.</param>
internal sealed record Series(string Name, long[] TimesUs, double[] Values, bool Thinned);

/// <summary>A truth value or a state over time. Each entry of <paramref name="States"/> holds until the next.</summary>
/// <param name="Depth">How deep in its formula it lies.</param>
/// <param name="Names">For a machine or an enum, the name of each state from 0 up. Without them, 0 is false and 1 is true.</param>
internal sealed record Lane(string Label, long[] TimesUs, long[] States, int Depth = 0, IReadOnlyList<string>? Names = null)
{
    public const long NoValue = -1;
    public const long Undecided = -2;

    /// <summary>It changed too often to be drawn.</summary>
    public const long Mixed = -3;
}

/// <summary>When an input's updates came.</summary>
/// <param name="UsualGapUs">The mean time between them, apart from the longest.</param>
/// <param name="Stale">The longest silences that were far beyond the usual, in order of time.</param>
internal sealed record Arrival(long FirstUs, long LastUs, long LongestGapUs, IReadOnlyList<Silence> Stale, long? UsualGapUs = null);

internal sealed record Silence(long StartUs, long EndUs);

/// <param name="Moves">How often it went from one state straight to another.</param>
internal sealed record MachineOutcome(string Name, Lane Lane, IReadOnlyList<StateOutcome> States, IReadOnlyList<MoveOutcome> Moves);

internal sealed record StateOutcome(string Name, long Entries, long DurationUs);

internal sealed record MoveOutcome(string From, string To, long Count);

/// <param name="Command">The command line that gives these results again, for a POSIX shell.</param>
/// <param name="FailOn">With <paramref name="Strict"/>, how the command judged them.</param>
internal sealed record Provenance(string Version, string Command, string FailOn = "warning", bool Strict = false);
