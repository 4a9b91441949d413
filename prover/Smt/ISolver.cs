namespace FlightMonitor.Prover.Smt;

/// <param name="IsSatisfiable">Null if the solver gave up or was stopped.</param>
/// <param name="Model">As SMT-LIB definitions.</param>
internal sealed record Reply(bool? IsSatisfiable, string Model = "");

/// <summary>Decides SMT-LIB assertions. Any number of threads may use one at once.</summary>
internal interface ISolver
{
    string Name { get; }

    /// <summary>Whether it is another program, which takes no <c>tactic</c>.</summary>
    bool IsElsewhere { get; }

    /// <param name="tactic">One of Z3's, or null to let the solver choose.</param>
    Reply Check(string assertions, string? tactic, CancellationToken stop);

    /// <summary>Assertions as a whole query, which any solver can read from a file.</summary>
    static string Script(string assertions) => $"(set-option :produce-models true)\n(set-logic ALL)\n{assertions}(check-sat)\n";
}
