using FlightMonitor.Report.Proofs;

namespace FlightMonitor.Cli;

internal static class ExitStatus
{
    public const int Well = 0;

    /// <summary>A trigger fired, an example failed or a proof was refuted.</summary>
    public const int Found = 1;

    /// <summary>The command, spec or log could not be used, or no trigger got any data.</summary>
    public const int Unusable = 2;

    /// <summary>A proof stayed unknown, and none was refuted.</summary>
    public const int Unknown = 3;

    public static int Of(ProofResults proofs) =>
        proofs.Obligations.Any(claim => claim.Status == ProofWords.Refuted) ? Found
        : proofs.Obligations.Any(claim => claim.Status == ProofWords.Unknown) ? Unknown
        : Well;
}
