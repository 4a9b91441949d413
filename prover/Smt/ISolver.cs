namespace FlightMonitor.Prover.Smt;

/// <param name="IsSatisfiable">Null if the solver gave up or was stopped.</param>
/// <param name="Model">As SMT-LIB definitions.</param>
internal sealed record Reply(bool? IsSatisfiable, string Model = "");

/// <summary>How Z3 is to go about a query. Another solver chooses for itself.</summary>
internal enum Method
{
    Default,

    /// <summary>The older simplex, which is several times quicker on linear arithmetic.</summary>
    Linear,
    General,
    Polynomial,
}

/// <summary>Decides SMT-LIB assertions. Any number of threads may use one at once.</summary>
internal interface ISolver
{
    string Name { get; }

    /// <summary>Whether it is another program.</summary>
    bool IsElsewhere { get; }

    Reply Check(string assertions, Method method, CancellationToken stop);

    /// <summary>Assertions as a whole query, which any solver can read from a file.</summary>
    static string Script(string assertions) => $"(set-option :produce-models true)\n(set-logic ALL)\n{assertions}(check-sat)\n";
}
