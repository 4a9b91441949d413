using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Steps;

namespace FlightMonitor.Prover.Counterexamples;

/// <summary>What a counterexample must set off: a watch or a fault.</summary>
/// <param name="Label">Its obligation's name, fit for a file.</param>
internal sealed record Target(string Label, Watch? Watch, FaultSite? Site = null);

/// <summary>What keeps a true counterexample from replaying plainly, least first.</summary>
internal enum Flaw
{
    None,

    /// <summary>Replay makes a further step at the end, which breaks an assumption.</summary>
    BreaksAssumptionLater,
    NeedsSettings,

    /// <summary>Tunables take values that <c>--set</c> cannot give them.</summary>
    RetunesInFlight,
}

/// <summary>A run that the interpreter has confirmed.</summary>
/// <param name="Settings">For tunables that are not at their defaults, as <c>--set</c> takes them.</param>
internal sealed record Counterexample(int LastStep, string Csv, RunTable Table, Flaw Flaw, IReadOnlyList<string> Settings);
