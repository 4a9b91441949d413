using System.Text;

namespace FlightMonitor.Fuzz;

/// <summary>Makes new inputs from old ones. The same seed and corpus give the same inputs.</summary>
internal sealed class Mutator(int seed, IReadOnlyList<string> words)
{
    private const int Longest = 4096;

    private static readonly long[] Edges =
    [
        0,
        1,
        -1,
        127,
        128,
        255,
        256,
        32767,
        65535,
        int.MaxValue,
        int.MinValue,
        5_000_001,
        3_600_000_001,
        long.MaxValue,
        long.MinValue,
    ];

    private readonly Random random = new(seed);
    private readonly List<byte> bytes = [];
    private readonly byte[][] tokens = [.. words.Concat(Edges.Select(edge => $"{edge}")).Select(Encoding.UTF8.GetBytes)];

    public byte[] Next(IReadOnlyList<byte[]> corpus)
    {
        // Of two, the shorter: it runs faster, and a change to it is likelier to matter.
        var (one, other) = (Pick(corpus), Pick(corpus));
        bytes.Clear();
        bytes.AddRange(one.Length <= other.Length ? one : other);
        for (var changes = 1 << random.Next(3); changes > 0; changes--)
        {
            Change(corpus);
        }

        return [.. bytes[..Math.Min(bytes.Count, Math.Max(Longest, Math.Min(one.Length, other.Length)))]];
    }

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private void Change(IReadOnlyList<byte[]> corpus)
    {
        var at = random.Next(bytes.Count + 1);
        var span = Math.Min(bytes.Count - at, 1 + random.Next(1 << random.Next(8)));
        switch (random.Next(11))
        {
            case 0 when span > 0:
                bytes[at] ^= (byte)(1 << random.Next(8));
                break;
            case 1 when span > 0:
                bytes[at] += (byte)random.Next(-8, 9);
                break;
            case 2 when span > 0:
                bytes[at] = (byte)random.Next(256);
                break;
            case 3:
                var number = BitConverter.GetBytes(Pick(Edges))[..(1 << random.Next(4))];
                Replace(at, number.Length, random.Next(2) == 0 ? number : [.. Enumerable.Reverse(number)]);
                break;
            case 4:
                bytes.RemoveRange(at, random.Next(16) == 0 ? bytes.Count - at : span);
                break;
            case 5:
                bytes.InsertRange(random.Next(2) == 0 ? at : random.Next(bytes.Count + 1), bytes[at..(at + span)]);
                break;
            case 6:
                var donor = Pick(corpus);
                var from = random.Next(donor.Length + 1);
                var piece = donor[from..Math.Min(donor.Length, from + 1 + random.Next(1 << random.Next(9)))];
                Replace(at, random.Next(2) * piece.Length, piece);
                break;
            case 7:
                var token = Pick(tokens);
                Replace(at, random.Next(2) * token.Length, token);
                break;
            default:
                ReplaceWord(at);
                break;
        }
    }

    // Text mostly stays well formed when one whole word is swapped for another.
    private void ReplaceWord(int at)
    {
        bool IsLetter(int i) => i >= 0 && i < bytes.Count && (char.IsAsciiLetterOrDigit((char)bytes[i]) || bytes[i] == '_');
        var (start, end) = (at, at);
        while (IsLetter(start - 1))
        {
            start--;
        }

        while (IsLetter(end))
        {
            end++;
        }

        Replace(start, Math.Max(1, end - start), end > start ? Pick(tokens) : [(byte)random.Next(32, 127)]);
    }

    private void Replace(int at, int count, byte[] with)
    {
        bytes.RemoveRange(at, Math.Min(count, bytes.Count - at));
        bytes.InsertRange(at, with);
    }
}
