using System.Text;

namespace FlightMonitor.Bridge.Csv;

/// <summary>A column's heading, taken apart: <c>Pack Volts (mV)</c> has the key <c>pack_volts</c> and the unit <c>mV</c>.</summary>
internal sealed record Heading(string Text, string Name, string Key, string? Unit)
{
    public static Heading Of(string text)
    {
        var name = text.Trim().Trim('\uFEFF', '\u200B');
        string? unit = null;
        var open =
            name.EndsWith(')') ? name.LastIndexOf('(')
            : name.EndsWith(']') ? name.LastIndexOf('[')
            : -1;
        if (open > 0 && name.AsSpan()[(open + 1)..^1].ContainsAnyExceptInRange('0', '9'))
        {
            (name, unit) = (name[..open].TrimEnd(), name[(open + 1)..^1].Trim());
        }

        return new(text, name, KeyOf(name), unit);
    }

    // Lower case, with one underscore for each run of punctuation. PlotJuggler writes q[1] as q.01, so an index loses its zeros.
    private static string KeyOf(string name)
    {
        var key = new StringBuilder();
        var apart = false;
        foreach (var c in name)
        {
            if (!char.IsLetterOrDigit(c))
            {
                apart = key.Length > 0;
                continue;
            }

            if (apart)
            {
                key.Append('_');
            }
            else if (char.IsAsciiDigit(c) && key.Length >= 2 && key[^1] == '0' && key[^2] == '_')
            {
                key.Length--;
            }

            key.Append(char.ToLowerInvariant(c));
            apart = false;
        }

        return key.ToString();
    }
}
