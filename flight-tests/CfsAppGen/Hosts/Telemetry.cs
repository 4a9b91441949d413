using FlightMonitor.Dsl.Types;
using YamlDotNet.RepresentationModel;

namespace FlightMonitor.Tests.CfsAppGen.Hosts;

/// <summary>One of an app's packets, read by the layout that <c>packets.yaml</c> gives it.</summary>
internal sealed class Telemetry(YamlNode types, string type, byte[] packet, bool bigEndian)
{
    /// <summary>A number in the payload, such as <c>Triggers[0].Episodes</c>.</summary>
    public double this[string path]
    {
        get
        {
            var (current, offset) = (type, 0);
            foreach (var part in $"Payload.{path}".Split('.').Select(part => part.Split('[', ']')))
            {
                var field = types[current]["struct"][part[0]];
                current = $"{field["type"]}".Split('[')[0];
                offset +=
                    int.Parse($"{field["offset"]}")
                    + (part.Length > 1 ? int.Parse(part[1]) * (Stored(current)?.WireSize ?? int.Parse($"{types[current]["size"]}")) : 0);
            }

            var bytes = packet[offset..(offset + Stored(current)!.WireSize)];
            return Scalar.Read(Stored(current)!, bigEndian ? [.. bytes.Reverse()] : bytes).Real;
        }
    }

    /// <summary>Several numbers, named with spaces between them.</summary>
    public double[] All(string paths) => [.. paths.Split(' ').Select(path => this[path])];

    private ScalarType? Stored(string name) =>
        ScalarType.Named(name)
        ?? (((YamlMappingNode)types[name]).Children.TryGetValue("base", out var stored) ? ScalarType.Named($"{stored}") : null);
}
