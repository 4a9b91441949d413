using FlightMonitor.Bridge.Results;
using FlightMonitor.Report.Proofs;

namespace FlightMonitor.Report.Assessment;

internal enum Tone
{
    Bad,
    Doubtful,
    Good,
}

/// <summary>The verdict on everything, in a word or two and a sentence. It says "passed" only when nothing is in doubt.</summary>
internal sealed record Conclusion(Tone Tone, string Word, string Sentence)
{
    public static Conclusion Of(ResultSet results, Judgement judgement)
    {
        var (runs, rules) = (results.Runs, RuleRecord.Of(results.Runs));
        var (fired, open) = (
            rules.Count(rule => rule.Standing == Standing.Fired),
            rules.Count(rule => rule.Standing is not (Standing.Fired or Standing.Clear))
        );
        var blind = results.Failures.Count + Judgement.WithoutData(results).Count();
        var (hasFaults, isDamaged, isStale) = (
            runs.Any(run => run.Faults > 0),
            runs.Any(run => run.Warnings.Any(warning => warning.IsDamage)),
            runs.Any(run => run.Inputs.Any(input => input.Arrival?.Stale.Count > 0))
        );
        var isPartial = runs.Any(run =>
            run.Triggers.Any(trigger =>
                trigger.Standing() is not (Standing.Fired or Standing.Clear)
                || trigger.Evidence?.Exercised == Exercise.Partly
                || Gaps.LateStartUs(trigger, run) is not null
            )
        );
        var where =
            runs.Count == 1 ? ""
            : fired > 0
                ? $" in {runs.Count(run => run.Triggers.Any(trigger => trigger.EpisodeCount > 0)):N0} of {Words.Counted(runs.Count, "run")}"
            : $" in {Words.Counted(runs.Count, "run")}";
        string?[] parts =
        [
            fired > 0 ? $"{fired} of {Words.Counted(rules.Count, "rule")} fired{where}"
            : rules.Count == 0 ? "no rule was checked"
            : !isPartial && !isStale ? $"{(rules.Count == 1 ? "the rule is" : $"all {rules.Count} rules are")} clear{where}"
            : $"no rule fired{where}",
            open > 0 ? $"{Words.Counted(open, "rule")} {(open == 1 ? "was" : "were")} not tested, or not to the end"
            : fired == 0 && isPartial ? "some were tested only in part"
            : null,
            blind > 0 ? $"{Words.Counted(blind, "log")} could not be checked" : null,
            fired == 0 && isStale ? "an input went stale" : null,
            hasFaults ? "there were arithmetic faults" : null,
            isDamaged ? $"{(runs.Count == 1 ? "the" : "a")} log is damaged" : null,
        ];
        var sentence = $"{Words.Capital(string.Join("; ", parts.OfType<string>()))}.";
        return runs.Any(judgement.Fails) ? new(Tone.Bad, "Failed", sentence)
            : blind > 0 || rules.Count == 0 ? new(Tone.Doubtful, "Incomplete", sentence)
            : fired > 0
                ? new(
                    Tone.Doubtful,
                    "Fired below the bar",
                    $"{sentence} {(judgement.FailOn == "never" ? "No severity" : $"Only {judgement.FailOn} or above")} fails."
                )
            : isPartial || isStale || hasFaults || isDamaged ? new(Tone.Doubtful, "No violation found", sentence)
            : runs.All(run => run.PremisesChecked) ? new(Tone.Good, "Passed", sentence)
            : new(Tone.Good, "No violation found", $"{sentence} {Gaps.PremisesUnchecked}");
    }

    public static Conclusion Of(ProofResults proofs)
    {
        var all = proofs.Obligations;
        var (refuted, proved) = (
            all.Count(claim => claim.Status == ProofWords.Refuted),
            all.Count(claim => claim.Status == ProofWords.Proved)
        );
        var unknown = all.Count - refuted - proved;
        var sentence =
            $"{proved} of {Words.Counted(all.Count, "obligation")} proved{(refuted > 0 ? $", {refuted} refuted" : "")}{(unknown > 0 ? $", {unknown} unknown" : "")}"
            + (proofs.Assumptions.Count > 0 ? $", under {Words.Counted(proofs.Assumptions.Count, "assumption")}." : ".")
            + (
                all.Any(claim => claim.Arithmetic == ProofWords.Reals)
                    ? " Floats were read as real numbers, so rounding, overflow and NaN are not covered."
                    : ""
            );
        return refuted > 0 ? new(Tone.Bad, "Refuted", sentence)
            : all.Count == 0 ? new(Tone.Doubtful, "Nothing to prove", sentence)
            : unknown > 0 ? new(Tone.Doubtful, "Not proved", sentence)
            : new(Tone.Good, "Proved", sentence);
    }
}
