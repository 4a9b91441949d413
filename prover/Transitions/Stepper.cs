using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Transitions;

/// <summary>Runs, on concrete values, the part of a system that some terms and all that is given depend on.</summary>
internal sealed class Stepper
{
    private readonly Circuit circuit;
    private readonly List<Register> registers;
    private readonly List<Term> given;

    public Stepper(TransitionSystem system, IEnumerable<Term> wanted)
    {
        given = Term.Conjuncts(system.Given);
        Cone = system.Influences(wanted.Concat(given));
        circuit = new(Cone);
        registers = [.. Cone.Where(system.Registers.ContainsKey).Select(variable => system.Registers[variable])];
        Free = [.. Cone.Where(term => term.IsVariable && !system.Registers.ContainsKey(term))];
    }

    public IReadOnlyList<Term> Cone { get; }

    public IReadOnlyList<Term> Free { get; }

    /// <summary>Terms computed so far, as a measure of effort that does not depend on the machine.</summary>
    public long Work { get; private set; }

    public Scalar this[Term term] => circuit[term];

    public void Reset() => registers.ForEach(register => circuit[register.Variable] = new(register.Variable.Type, 0));

    /// <summary>Computes a step without moving on, and returns how many of the given conditions it breaks.</summary>
    public int Try(IReadOnlyDictionary<Term, Scalar> values)
    {
        foreach (var variable in Free)
        {
            circuit[variable] = values.TryGetValue(variable, out var value) ? value : variable.Plainest;
        }

        circuit.Run();
        Work += circuit.Size;
        return given.Count(condition => !circuit[condition].IsTrue);
    }

    public void MoveOn()
    {
        var next = registers.ConvertAll(register => circuit[register.Next]);
        for (var i = 0; i < next.Count; i++)
        {
            circuit[registers[i].Variable] = next[i];
        }
    }

    /// <summary>Makes each step of a trace in turn, and says whether it meets what is given.</summary>
    public IEnumerable<bool> Follow(Valuation trace)
    {
        registers.ForEach(register =>
            circuit[register.Variable] = trace.Steps[0].GetValueOrDefault(register.Variable, new(register.Variable.Type, 0))
        );
        foreach (var step in trace.Steps)
        {
            yield return Try(step) == 0;
            MoveOn();
        }
    }
}
