using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Generation;

/// <summary>Cuts a failing sample down for as long as it goes on failing.</summary>
internal static class Shrinker
{
    private const int MostTries = 500;

    public static Sample Shrink(Sample sample, Func<Sample, bool> fails)
    {
        // Each search goes on from where the last cut was made, and comes round to the start.
        for (var (tries, at, misses, smaller) = (0, 0, 0, Smaller(sample)); tries < MostTries && misses < smaller.Count; tries++)
        {
            var candidate = smaller[at %= smaller.Count]();
            (sample, smaller, at, misses) = fails(candidate)
                ? (candidate, Smaller(candidate), at, 0)
                : (sample, smaller, at + 1, misses + 1);
        }

        return sample;
    }

    private static List<Func<Sample>> Smaller(Sample sample)
    {
        var roots = new List<Term>();
        sample.Map(term =>
        {
            roots.Add(term);
            return term;
        });
        IEnumerable<Sample> cuts =
        [
            .. Without(sample.Triggers).Select(triggers => sample with { Triggers = triggers }),
            .. Each(sample.Triggers, trigger => Without(trigger.Arguments).Select(rest => trigger with { Arguments = rest }))
                .Select(all => sample with { Triggers = all }),
            .. Smaller(sample.Body).Select(body => sample with { Body = body }),
            .. Without(sample.Nodes).Select(nodes => sample with { Nodes = nodes }),
            .. Each(sample.Nodes, node => Smaller(node.Body).Select(body => node with { Body = body }))
                .Select(nodes => sample with { Nodes = nodes }),
            .. sample
                .Inputs.Where(input => sample.Policy.Inputs.Any(name => name != input.Name) || sample.Policy.EveryUs is not null)
                .Select(input =>
                    sample with
                    {
                        Inputs = [.. sample.Inputs.Where(other => other != input)],
                        Policy = sample.Policy with { Inputs = [.. sample.Policy.Inputs.Where(name => name != input.Name)] },
                        Rows =
                        [
                            .. sample.Rows.Select(row =>
                                row with
                                {
                                    Updates = [.. row.Updates.Where(update => update.Input != input.Name)],
                                }
                            ),
                        ],
                    }
                ),
            .. Without(sample.Rows)
                .Where(rows => rows.Count > 0)
                .Select(rows => sample with { Rows = [.. rows.Select(row => row with { TimeUs = row.TimeUs - rows[0].TimeUs })] }),
        ];
        return
        [
            .. cuts.Select(cut => (Func<Sample>)(() => cut)),
            .. roots.SelectMany(root =>
                Smaller(root).Select(simpler => (Func<Sample>)(() => sample.Map(term => ReferenceEquals(term, root) ? simpler : term)))
            ),
        ];
    }

    private static IEnumerable<Body> Smaller(Body body) =>
        [
            .. Without(body.Streams).Select(streams => body with { Streams = streams }),
            .. Without(body.Machines).Select(machines => body with { Machines = machines }),
            .. Each(
                    body.Machines,
                    machine =>
                        [
                            .. Without(machine.Choices).Select(choices => machine with { Choices = choices }),
                            .. Each(
                                    machine.States,
                                    state =>
                                        [
                                            .. Smaller(state.Body).Select(inner => state with { Body = inner }),
                                            .. Without(state.Sets).Select(sets => state with { Sets = sets }),
                                            .. Without(state.Moves).Select(moves => state with { Moves = moves }),
                                        ]
                                )
                                .Select(states => machine with { States = states }),
                        ]
                )
                .Select(machines => body with { Machines = machines }),
        ];

    private static IEnumerable<Term> Smaller(Term term) =>
        term.Op is "INPUT" or "last" or "drop"
            ? []
            :
            [
                .. Below(term).Where(part => part.Sort == term.Sort && part.Op is not ("WIDEN" or "INDEX" or "CONSTANT") && !part.IsBare),
                .. term.Sort.IsNumber && term.Op != "WIDEN" && Below(term).Count() > 1
                    ? [new Term("step", Sort.Int64).Cast(term.Sort)]
                    : Array.Empty<Term>(),
                .. Each(term.Args, Smaller).Select(args => term with { Args = args }),
            ];

    private static IEnumerable<Term> Below(Term term) => term.Op == "last" ? [] : term.Args.SelectMany(arg => Below(arg).Prepend(arg));

    private static IEnumerable<IReadOnlyList<T>> Without<T>(IReadOnlyList<T> items) =>
        Enumerable.Range(0, items.Count).Reverse().Select(gone => items.Where((_, i) => i != gone).ToList());

    private static IEnumerable<IReadOnlyList<T>> Each<T>(IReadOnlyList<T> items, Func<T, IEnumerable<T>> changes) =>
        items.SelectMany((item, at) => changes(item).Select(changed => items.Select((old, i) => i == at ? changed : old).ToList()));
}
