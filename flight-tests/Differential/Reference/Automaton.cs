using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Reference;

/// <summary>One state machine in one place. Making it declares its names; <see cref="Build"/> defines them.</summary>
internal sealed class Automaton
{
    private readonly Definitions definitions;
    private readonly MachineTerm machine;
    private readonly Frame outside;
    private readonly Frame inside;

    // The number of the active state. It reads all that the machine reads, since a machine starts as a whole.
    private readonly Flow active;
    private readonly List<Flow[]> guards = [];
    private readonly List<Frame> bodies = [];
    private Flow[] choices = [];

    public Automaton(Definitions definitions, MachineTerm machine, Frame frame)
    {
        (this.definitions, this.machine, outside) = (definitions, machine, frame);
        active = new(frame.Pace)
        {
            Compute = step => new(Sort.Int32, machine.IsWeak ? Entered(step) : Taken(step)?.Target ?? Entered(step)),
        };
        inside = frame.Inner(frame.Pace.Only(step => step >= active.Start));
        foreach (var (name, initial) in machine.Outputs)
        {
            var output = frame.Names[name] = Part(step => Assigned(name, step) ?? inside[$"last {name}"][step]);
            inside.Names[$"last {name}"] = Part(step => active.Before(step) is { } before ? output[before].Kept : initial);
        }

        foreach (var path in machine.Paths)
        {
            var parts = path.Split('.', 3);
            frame.Names[path] = Part(step =>
                Value.Of(
                    machine.States[StateAt(step)].Name == parts[1] && (parts.Length == 2 || bodies[StateAt(step)][parts[2]][step].IsTrue)
                )
            );
        }

        frame.Automata.Add(this);
    }

    public Flow Build()
    {
        choices = [.. machine.Choices.Select(move => Read(move.If, inside))];
        foreach (var (number, state) in machine.States.Index())
        {
            var afresh = inside.Pace.RestartedBy(step => active.Before(step) is { } before && Restarts(before, number));
            var body = inside.Inner(
                (machine.IsWeak ? afresh : inside.Pace.RestartedBy(step => Restarts(step, number))).Only(step => StateAt(step) == number)
            );
            bodies.Add(body);
            active.Reads.AddRange(definitions.Define(state.Body, body));
            foreach (var set in state.Sets)
            {
                body.Names[$"set {set.Name}"] = Read(set.Is, body);
            }

            var tested = machine.IsWeak ? body : inside.Inner(afresh.Only(step => Entered(step) == number));
            guards.Add([.. state.Moves.Select(move => Read(move.If, tested))]);
        }

        return active;
    }

    private Flow Read(Term term, Frame frame) => definitions.Eager(definitions.Read(active, term, frame));

    private Flow Part(Func<int, Value> compute) => new(outside.Pace) { Compute = compute, Reads = { active } };

    private int StateAt(int step) => (int)active[step].Whole;

    /// <summary>What the active state, or a machine in it, sets an output to.</summary>
    private Value? Assigned(string output, int step) =>
        bodies[StateAt(step)] is var body && body.Names.TryGetValue($"set {output}", out var set)
            ? set[step]
            : body.Automata.Select(inner => inner.Assigned(output, step)).FirstOrDefault(value => value is not null);

    /// <summary>The state in which a step finds the machine, and whose guards it tests.</summary>
    private int Entered(int step) =>
        active.Before(step) is { } before
            ? (machine.IsWeak ? Taken(before)?.Target : null) ?? StateAt(before)
            : machine.Choices.Where((_, i) => choices[i][step].IsTrue).FirstOrDefault()?.Target ?? 0;

    private Move? Taken(int step)
    {
        var state = Entered(step);
        return machine.States[state].Moves.Where((_, i) => guards[state][i][step].IsTrue).FirstOrDefault();
    }

    private bool Restarts(int step, int state) => Taken(step) is { Resumes: false } move && move.Target == state;
}
