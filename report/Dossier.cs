using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Report.Proofs;

namespace FlightMonitor.Report;

/// <summary>What a report is about: one spec, with its flights, its proofs, both or neither.</summary>
internal sealed record Dossier(SpecIdentity Spec, ResultSet? Flights = null, ProofResults? Proofs = null)
{
    private readonly ILookup<string, RuleSheet> rules = (Spec.Sheet?.Rules ?? []).ToLookup(rule => rule.Name);
    private readonly ILookup<string, (int Index, DefinitionSheet Item)> definitions = (Spec.Sheet?.Definitions ?? [])
        .Index()
        .ToLookup(entry => entry.Item.Name);

    /// <summary>How a review of the spec alone was made.</summary>
    public Provenance? Review { get; init; }

    public IReadOnlyList<RunOutcome> Runs => Flights?.Runs ?? [];

    public IReadOnlyList<LogFailure> Failures => Flights?.Failures ?? [];

    public Judgement Judgement { get; init; } = Flights?.Provenance is { } how ? new(how.FailOn, how.Strict) : new();

    public static Dossier Of(ResultSet flights) => new(flights.Spec, flights);

    public static Dossier Of(ProofResults proofs) => new(proofs.Spec, Proofs: proofs);

    /// <summary>Joins saved results, each with the name of its file. They must be of one spec, with the same settings.</summary>
    public static Dossier Merge(IReadOnlyList<(string Path, Dossier Saved)> files)
    {
        var (firstPath, first) = files[0];
        foreach (var (path, saved) in files)
        {
            if (Difference(first.Spec, saved.Spec) is { } difference)
            {
                throw new UserErrorException($"{path}: these results cannot be merged with those of {firstPath}: {difference}.");
            }
        }

        if (files.Where(file => file.Saved.Proofs is not null).Select(file => file.Path).ToList() is [var one, var other, ..])
        {
            throw new UserErrorException($"{other}: {one} holds proofs of this spec too. Give one of them.");
        }

        var spec = files.Select(file => file.Saved.Spec).FirstOrDefault(spec => spec.Sheet is not null, first.Spec);
        var sets = files.Select(file => file.Saved.Flights).OfType<ResultSet>().ToList();
        var origins = sets.Select(set => set.Provenance).OfType<Provenance>().ToList();
        var flights =
            sets.Count == 0
                ? null
                : new ResultSet(spec, [.. sets.SelectMany(set => set.Runs)])
                {
                    Failures = [.. sets.SelectMany(set => set.Failures)],
                    Provenance =
                        origins.Count == 0
                            ? null
                            : new(
                                string.Join(", ", origins.Select(origin => origin.Version).Distinct()),
                                string.Join('\n', origins.Select(origin => origin.Command).Distinct()),
                                origins.Select(origin => origin.FailOn).MinBy(Severities.Rank)!,
                                origins.Exists(origin => origin.Strict)
                            ),
                };
        return new(spec, flights, files.Select(file => file.Saved.Proofs).FirstOrDefault(proofs => proofs is not null));
    }

    public RuleSheet? Rule(string name) => rules[name].FirstOrDefault();

    /// <summary>The constants and streams that a rule uses, in the sheet's order.</summary>
    public IEnumerable<DefinitionSheet> DefinitionsOf(RuleSheet rule) =>
        rule.Uses.SelectMany(name => definitions[name]).OrderBy(entry => entry.Index).Select(entry => entry.Item);

    private static string? Difference(SpecIdentity a, SpecIdentity b) =>
        a.Name != b.Name ? $"they are of the spec '{b.Name}', not '{a.Name}'"
        : a.Sha256 != b.Sha256 ? "the spec's hash differs, so it was changed in between"
        : a.Sheet is { } x
        && b.Sheet is { } y
        && !x.Imports.Select(file => file.Sha256).SequenceEqual(y.Imports.Select(file => file.Sha256))
            ? "an import of the spec was changed in between"
        : !a.Settings.ToHashSet().SetEquals(b.Settings) ? "their --set values differ"
        : null;
}
