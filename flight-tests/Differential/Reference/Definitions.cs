using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Reference;

/// <summary>The meaning of a sample, straight from the language's definitions: slow, and with no state but the whole log.</summary>
internal sealed class Definitions
{
    private readonly Sample sample;

    // What is computed whether or not its value is used, and when.
    private readonly List<(Flow Flow, Flow While)> eager = [];

    public Definitions(Sample sample)
    {
        (this.sample, Schedule) = (sample, new(sample));
        Define(sample.Body, Top);
        Triggers =
        [
            .. sample.Triggers.Select(trigger =>
                (
                    Eager(Build(trigger.Condition, Top)),
                    (IReadOnlyList<Flow>)[.. trigger.Arguments.Select(argument => Eager(Build(argument, Top)))]
                )
            ),
        ];
    }

    public Schedule Schedule { get; }

    public Frame Top { get; } = new(Pace.Always);

    public IReadOnlyList<(Flow Condition, IReadOnlyList<Flow> Arguments)> Triggers { get; }

    public Faults FaultsAt(int step)
    {
        var faults = eager.Where(e => e.While.IsLive(step)).Aggregate(Faults.None, (all, e) => all | e.Flow[step].Unused);
        foreach (
            var (trigger, (condition, arguments)) in sample
                .Triggers.Zip(Triggers)
                .Where(t => t.Second.Condition is { Due: null } c && c.IsLive(step))
        )
        {
            var used = arguments
                .Where(argument => condition[step].IsTrue != trigger.IsRequirement && argument.IsLive(step))
                .Append(condition);
            faults = used.Aggregate(faults, (all, flow) => all | flow[step].Faults);
        }

        return faults;
    }

    /// <summary>Puts a body's names in a frame, and returns the flows behind them.</summary>
    public List<Flow> Define(Body body, Frame frame, bool isEager = true)
    {
        var named = body.Streams.Select(stream => frame.Names[stream.Name] = isEager ? Eager(new(frame.Pace)) : new(frame.Pace)).ToList();
        var machines = body.Machines.Select(machine => new Automaton(this, machine, frame)).ToList();
        foreach (var (stream, flow) in body.Streams.Zip(named))
        {
            var definition = Build(stream.Is, frame);
            flow.Reads.Add(definition);
            (flow.Compute, flow.Due) = (step => definition[step], definition.Due);
        }

        return [.. named, .. machines.Select(machine => machine.Build())];
    }

    public Flow Eager(Flow flow, Flow? during = null)
    {
        eager.Add((flow, during ?? flow));
        return flow;
    }

    public Flow Build(Term term, Frame frame)
    {
        var self = new Flow(frame.Pace);
        self.Compute = term.Op switch
        {
            "NAME" or "INDEX" => Alias(self, frame[term.Name]),
            "last" => Alias(self, frame[$"last {term.Args[0].Name}"]),
            "LITERAL" or "CONSTANT" or "FOLDED" => _ => term.Value!,
            "step" => step => new(Sort.Int64, step),
            "time" => step => new(Sort.Duration, Schedule.Steps[step].TimeUs),
            "at_end" => step => Value.Of(Schedule.Steps[step].IsEnd),
            "INPUT" or "fresh" or "seen" or "age" => Input(term, self, frame),
            "CALL" or "restart" or "activate" => Whole(term, self, frame),
            _ when term.Loops.Count > 0 => Comprehension(term, self, frame),
            _ => Operator(Stretched(term, frame), self, [.. term.Args.Select(arg => Read(self, arg, frame))]),
        };
        return self;
    }

    public Flow Read(Flow reader, Term term, Frame frame)
    {
        reader.Reads.Add(Build(term, frame));
        return reader.Reads[^1];
    }

    private static Term Stretched(Term term, Frame frame) =>
        term.Window is { Stretch: { } index } window
            ? term with
            {
                Window = window with { To = window.To + ((long)frame[index][0].Whole * (window.Measure == Measure.Time ? 100_000 : 1)) },
            }
            : term;

    private static Func<int, Value> Alias(Flow self, Flow target)
    {
        self.Reads.Add(target);
        self.Due = target.Due;
        return step => target[step];
    }

    private Func<int, Value> Input(Term term, Flow self, Frame frame)
    {
        var input = sample.Inputs.First(input => input.Name == term.Name);
        var isWholeFleet = input.Slots > 0 && term.Args.Count == 0;
        int[] slots = isWholeFleet
            ? [.. Enumerable.Range(0, input.Slots)]
            : [term.Args.Count == 0 ? 0 : (int)Build(term.Args[0], frame)[0].Whole];
        self.Arrival = term.Op == "INPUT" ? slots.Max(slot => Schedule.Arrival(input, slot)) : 0;
        return step =>
            isWholeFleet
                ? new(term.Sort) { Parts = [.. slots.Select(slot => Schedule.Read(term.Op, input, slot, step))] }
                : Schedule.Read(term.Op, input, slots[0], step);
    }

    private bool HasMemory(NodeTerm node) =>
        node.Body.Machines.Count > 0 || node.Body.Streams.Select(stream => stream.Is).Append(node.Returns).Any(HasMemory);

    private bool HasMemory(Term term) =>
        Temporal.Has(term.Op)
        || term.Op is "fby" or "++" or "initially" or "restart" or "activate"
        || term.Args.Any(HasMemory)
        || (term.Op == "CALL" && HasMemory(sample.Nodes.First(node => node.Name == term.Name)));

    // These start as a whole: no memory in the body advances before all of it can. Arguments and conditions start on their own.
    private Func<int, Value> Whole(Term term, Flow self, Frame frame)
    {
        var started = frame.Pace.Only(step => step >= self.Start);
        if (term.Op == "CALL")
        {
            var (node, inside) = (sample.Nodes.First(node => node.Name == term.Name), new Frame(started));
            var hasMemory = HasMemory(node);
            foreach (var (parameter, argument) in node.Parameters.Zip(term.Args))
            {
                inside.Names[parameter.Name] = hasMemory ? Eager(Read(self, argument, frame)) : Read(self, argument, frame);
            }

            // A call without memory is computed only where it is used.
            Define(node.Body, inside, hasMemory);
            var result = hasMemory ? Eager(Build(node.Returns, inside)) : Build(node.Returns, inside);
            self.Due = result.Due;
            return step =>
                hasMemory ? result[step] : inside.Names.Values.Aggregate(result[step], (value, named) => value.With(named[step].Unused));
        }

        var condition = Eager(Read(self, term.Args[1], frame));
        if (term.Op == "restart")
        {
            var restarted = Read(self, term.Args[0], frame.Inner(started.RestartedBy(step => condition[step].IsTrue)));
            return step => restarted[step];
        }

        var active = Read(self, term.Args[0], frame.Inner(started.Only(step => condition[step].IsTrue)));
        var before = Eager(Read(self, term.Args[2], frame));
        Eager(active);
        return step =>
            self.History(step).Where(j => condition[j].IsTrue).Select(j => j == step ? active[j] : active[j].Kept).FirstOrDefault()
            ?? before[step];
    }

    private Func<int, Value> Comprehension(Term term, Flow self, Frame frame)
    {
        IEnumerable<Frame> places = [frame];
        foreach (var loop in term.Loops)
        {
            places = places.SelectMany(outer =>
                Enumerable
                    .Range(loop.From, Math.Max(0, (loop.ToIndex is null ? loop.To : (int)outer[loop.ToIndex][0].Whole) - loop.From))
                    .Select(index => new Frame(outer.Pace, outer)
                    {
                        Names = { [loop.Index] = new(Pace.Always) { Compute = _ => new(Sort.Int32, index) } },
                    })
            );
        }

        var items = places.Select(place => Read(self, term.Args[0], place)).ToList();
        if (items.Exists(item => item.Due is not null))
        {
            self.Due = step => items.Max(item => item.DueAt(step));
        }

        return step => Choices.Gather(term, items.ConvertAll(item => item[step]));
    }

    private Func<int, Value> Operator(Term term, Flow self, List<Flow> args)
    {
        var isFuture = Temporal.Future.Contains(term.Op) || args.Exists(arg => arg.Due is not null);
        var isTemporal = Temporal.Has(term.Op);
        if (isFuture || isTemporal || term.Op is "fby" or "++")
        {
            args.ForEach(arg => Eager(arg, isFuture ? arg : self));
        }

        if (isTemporal)
        {
            var temporal = new Temporal(term, self, args, Schedule.Steps);
            self.Due = isFuture ? temporal.Due : null;
            return temporal.At;
        }

        self.Due = isFuture ? step => Choices.Due(term.Op, args, step) : null;
        return term.Op switch
        {
            "fby" => step => self.Before(step) is { } before ? args[1][before].Kept : args[0][step],
            "++" => step => self.Before(step, args.Count - 1) is { } before ? args[0][before].Kept : args[self.History(step).Count()][step],
            "initially" => step => args[self.Before(step) is null ? 0 : 1][step],
            "drop" => step => args[0][step + term.Number] with { Faults = Faults.None },
            _ => step => Choices.Apply(term, args.ConvertAll(arg => arg[step])),
        };
    }
}
