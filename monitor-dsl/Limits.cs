namespace FlightMonitor.Dsl;

/// <summary>What a spec may not exceed. docs/language.md lists these for users.</summary>
internal static class Limits
{
    public const int FileBytes = 8 << 20;
    public const int Imports = 256;
    public const int YamlDepth = 64;

    /// <summary>Values in one file, with every alias written out.</summary>
    public const int YamlValues = 1_000_000;

    public const int NameLength = 128;

    /// <summary>Brackets, calls and prefix operators inside one another.</summary>
    public const int Nesting = 200;

    /// <summary>Operators on the longest path through one expression.</summary>
    public const int ExpressionHeight = 1000;

    /// <summary>Streams, constants, types or node calls that each wait for the next.</summary>
    public const int DefinitionChain = 2000;

    /// <summary>Terms checked in all, with every node call written out.</summary>
    public const int Expansion = 500_000;

    /// <summary>Scalars in one value, and turns of the loops around one expression.</summary>
    public const int Elements = 1 << 20;

    /// <summary>Steps that <c>drop</c> may look ahead, and constants before <c>++</c>.</summary>
    public const int Lookahead = 1000;

    public const int Fleet = 255;

    /// <summary>Entries in one window or queue of verdicts.</summary>
    public const int Room = 1 << 24;

    public const long StateBytes = 256L << 20;
}
