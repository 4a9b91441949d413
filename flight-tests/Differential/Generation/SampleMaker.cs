using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Generation;

/// <summary>Makes the sample of a seed. Each leans to a few features, so that those meet one another often.</summary>
internal sealed class SampleMaker
{
    private static readonly Term Step = new("step", Sort.Int64);

    private readonly Dice dice;
    private readonly List<Sort> sorts = [Sort.Bool];
    private readonly List<Sort> structs = [];
    private readonly TermMaker terms;
    private readonly Theme theme;

    private SampleMaker(int seed)
    {
        dice = new(seed);
        dice.Wildness = dice.Pick(0, 10, 40);
        theme = dice.Pick(Enum.GetValues<Theme>());
        sorts.AddRange(
            dice.Many(
                1,
                theme == Theme.Arithmetic ? 4 : 2,
                () => dice.Percent(15) ? dice.Pick(Sort.Duration, Sort.Mode) : dice.Pick(Sort.Numbers)
            )
        );
        for (
            var more =
                theme == Theme.Parts ? dice.Between(1, 3)
                : dice.Percent(15) ? 1
                : 0;
            more > 0;
            more--
        )
        {
            var part = dice.Pick(sorts);
            sorts.Add(
                dice.Percent(60)
                    ? part.Times(!part.HasParts && dice.Percent(20) ? 10 : dice.Between(1, 3))
                    : new(Family.Struct, dice.Name("Record")) { Parts = dice.Many(1, 3, () => dice.Pick(sorts)) }
            );
        }

        structs.AddRange(sorts.Where(sort => sort.Family == Family.Struct));
        terms = new(dice, sorts)
        {
            Memory = theme switch
            {
                Theme.Arithmetic => dice.Pick(0, 10),
                Theme.Past => 65,
                _ => 35,
            },
        };
    }

    private enum Theme
    {
        Arithmetic,
        Parts,
        Past,
        Future,
        Nodes,
        Machines,
    }

    public static Sample Make(int seed) => new SampleMaker(seed).Sample(seed);

    private static Term Two(Sort sort) => Term.Literal(new(sort, 2));

    private static Term Read(InputTerm input) =>
        new("INPUT", input.Slots > 0 ? input.Sort.Times(input.Slots) : input.Sort) { Name = input.Name, Number = input.Slots };

    private static IEnumerable<Term> Names(MachineTerm machine) =>
        machine
            .Paths.Select(path => Term.Named(path, Sort.Bool))
            .Concat(machine.Outputs.Select(output => Term.Named(output.Name, output.Initial.Sort)));

    private static IEnumerable<Term> Names(Body body) =>
        body.Machines.SelectMany(Names).Concat(body.Streams.Select(stream => Term.Named(stream.Name, stream.Sort)));

    private bool Has(Theme feature) => theme == feature || dice.Percent(12);

    private Sample Sample(int seed)
    {
        var fleet = dice.Percent(15) ? dice.Pick(2, 3, 3, 9) : 0;
        var inputs = sorts
            .Prepend(Sort.Bool)
            .Select(sort => new InputTerm(dice.Name("x"), sort, dice.Percent(15) ? dice.Value(sort) : null, dice.Percent(50) ? fleet : 0))
            .ToList();
        var clock = new InputTerm(LogMaker.Clock, dice.Pick(Sort.Integers), null);
        var hasClock = dice.Percent(50);
        var scope = new Scope([.. inputs.Select(Read)], [])
        {
            Inputs = [.. inputs],
            Clocks = hasClock
                ?
                [
                    Read(clock),
                    Read(clock),
                    new("/", clock.Sort.Promoted, Read(clock).Widened(clock.Sort.Promoted), Two(clock.Sort.Promoted)),
                    Step,
                ]
                : [],
            IsSteady = true,
        };
        inputs.AddRange(hasClock ? [clock] : []);
        scope = scope.With(dice.Percent(10) ? [new("at_end", Sort.Bool)] : []);
        for (var count = Has(Theme.Nodes) ? dice.Between(1, 2) : 0; count > 0; count--)
        {
            terms.Nodes.Add(Node());
        }

        var ahead = dice.Percent(10) ? Ahead() : [];
        var body = Body(
            scope.With(ahead.Select(stream => Term.Named(stream.Name, stream.Sort))),
            theme == Theme.Future ? 1 : 3,
            Has(Theme.Machines) ? 2 : 0,
            []
        );
        body = body with { Streams = [.. ahead, .. body.Streams] };
        var shown = Names(body).Where(_ => dice.Percent(85)).ToList();
        scope = scope.With(Names(body));
        var hasFuture = Has(Theme.Future);
        if (hasFuture && dice.Percent(25))
        {
            var parameters = dice.Many(1, 2, () => Term.Named(dice.Name("p"), Sort.Bool));
            terms.FutureNodes.Add(
                new(dice.Name("n"), [.. parameters.Select(p => (p.Name, p.Sort, false))], new([], []), terms.Future(new(parameters, []), 1))
            );
        }

        if (hasFuture && dice.Percent(30))
        {
            var named = new StreamTerm(dice.Name("s"), terms.Future(scope, 1), IsTyped: false);
            (body, scope) = (
                body with
                {
                    Streams = [.. body.Streams, named],
                },
                scope with
                {
                    Futures = [Term.Named(named.Name, Sort.Bool)],
                }
            );
        }

        var triggers = dice.Many(
            1,
            theme is Theme.Future or Theme.Past ? 3 : 1,
            () =>
                new TriggerTerm(
                    dice.Name("t"),
                    dice.Percent(50),
                    hasFuture ? terms.Future(scope, dice.Between(0, 3)) : terms.Make(Sort.Bool, scope, 3),
                    dice.Many(0, dice.Pick(0, 2), () => terms.Make(dice.Pick(sorts), scope, 1))
                )
        );

        // Streams are seen as the arguments of a trigger that always fires, so the program under test is the one that flies.
        triggers.Add(new("show", false, Term.Constant(Value.True), shown));
        return new(
            seed,
            structs,
            terms.Constants,
            inputs,
            LogMaker.Policy(dice, inputs),
            [.. terms.Nodes, .. terms.FutureNodes],
            body,
            triggers,
            LogMaker.Rows(dice, inputs)
        );
    }

    /// <summary>Streams that read no input, and so may be read any number of steps ahead.</summary>
    private List<StreamTerm> Ahead()
    {
        var series = Term.Named(dice.Name("s"), Sort.UInt32);
        Term Dropped(Term stream, int most) => new("drop", Sort.UInt32, stream) { Number = dice.Between(0, most) };
        var delayed = terms.Prepended(Sort.UInt32, series);
        delayed = delayed with
        {
            Args = [new(dice.Pick("+", "^", "-"), Sort.UInt32, series, Dropped(series, delayed.Args.Count - 2)), .. delayed.Args.Skip(1)],
        };
        var derived = new StreamTerm(
            dice.Name("s"),
            new("+", Sort.UInt32, series, new Term("fby", Sort.UInt32, Term.Literal(dice.Value(Sort.UInt32)), series)),
            false
        );
        return
        [
            new(series.Name, delayed, IsTyped: true),
            derived,
            new(dice.Name("s"), Dropped(dice.Pick(series, Term.Named(derived.Name, Sort.UInt32)), 6), false),
        ];
    }

    private NodeTerm Node()
    {
        var parameters = dice.Many(1, 3, () => (Name: dice.Name("p"), Sort: dice.Pick(sorts), IsAny: dice.Percent(30)));
        var scope = new Scope([.. parameters.Select(parameter => Term.Named(parameter.Name, parameter.Sort))], []) { Clocks = [Step] };
        var body = Body(scope, dice.Between(0, 2), dice.Percent(20) ? 1 : 0, []);
        return new(dice.Name("n"), parameters, body, terms.Make(dice.Pick(sorts), scope.With(Names(body)), 2));
    }

    /// <param name="levels">How deep machines nest in it.</param>
    /// <param name="settable">Outputs of the machines around it that its own machine may set.</param>
    private Body Body(Scope scope, int most, int levels, IReadOnlyList<Term> settable)
    {
        var planned = dice.Many(Math.Min(1, most), most, () => Term.Named(dice.Name("s"), dice.Pick(sorts)));
        var isRecursive = dice.Percent(60);
        scope = isRecursive ? scope with { Delayed = [.. scope.Delayed, .. planned] } : scope;
        var (streams, machines) = (new List<StreamTerm>(), new List<MachineTerm>());
        var machineAt = levels > 0 ? dice.Between(0, planned.Count) : -1;
        for (var i = 0; i <= planned.Count; i++)
        {
            if (i == machineAt)
            {
                machines.Add(Machine(scope.Unsteady, levels, settable));
                scope = scope.With(Names(machines[0]));
            }

            if (i < planned.Count)
            {
                var (name, depth) = (planned[i], dice.Between(1, theme == Theme.Machines ? 2 : 3));
                streams.Add(
                    new(name.Name, isRecursive ? terms.Fitting(name.Sort, scope, depth) : terms.Make(name.Sort, scope, depth), isRecursive)
                );
                scope = scope.With([name]);
            }
        }

        if (most > 0 && dice.Percent(12) && dice.Name("s") is var total)
        {
            streams.Add(new(total, terms.Accumulated(total, scope), IsTyped: false));
        }

        return new(streams, machines);
    }

    private MachineTerm Machine(Scope outside, int levels, IReadOnlyList<Term> inherited)
    {
        var (name, isWeak, count) = (dice.Name("m"), dice.Percent(50), dice.Between(2, 3));
        var outputs = dice.Many(0, 2, () => (Name: dice.Name("o"), Initial: dice.Value(dice.Pick(sorts))));
        var own = outputs.ConvertAll(output => Term.Named(output.Name, output.Initial.Sort));
        var scope = outside.With(own.Select(output => new Term("last", output.Sort, output))) with
        {
            Delayed = [.. outside.Delayed, .. own],
        };
        var states = Enumerable
            .Range(0, count)
            .Select(number =>
            {
                var set = own.Concat(inherited).Where(_ => dice.Percent(60)).ToList();
                var body = Body(scope, dice.Pick(0, 0, 1), dice.Percent(35) ? levels - 1 : 0, [.. own.Concat(inherited).Except(set)]);
                var inside = scope.With(Names(body));
                var tested = isWeak ? inside.With(own) : scope with { Delayed = outside.Delayed };
                return new StateTerm(
                    $"q{number}",
                    body,
                    [.. set.Select(output => new StreamTerm(output.Name, terms.Fitting(output.Sort, inside, 2), IsTyped: false))],
                    dice.Many(
                        dice.Percent(90) ? 1 : 0,
                        2,
                        () =>
                            new Move(
                                terms.Make(Sort.Bool, tested, dice.Between(0, 2)),
                                dice.Percent(60) ? (number + 1) % count : dice.Between(0, count - 1),
                                dice.Percent(40)
                            )
                    )
                );
            })
            .ToList();
        var mayChoose = isWeak && states.Exists(state => state.Moves.Count > 0);
        return new(
            name,
            isWeak,
            dice.Many(0, mayChoose ? dice.Pick(0, 2) : 0, () => new Move(terms.Make(Sort.Bool, outside, 1), dice.Between(0, count - 1))),
            outputs,
            states
        );
    }
}
