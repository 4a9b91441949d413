using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Bridge.Logs;

internal sealed class LogFormatsTests
{
    [TestCase("", "it is empty")]
    [TestCase("\0\0\0\0\0\0\0\0\0\0\0\0", "all zeros")]
    [TestCase("PK\x03\x04....", "zip archive")]
    [TestCase("%PDF-1.7\n", "PDF")]
    [TestCase("version https://git-lfs.github.com/spec/v1\n", "git lfs pull")]
    public void A_foreign_file_is_named_for_what_it_is(string content, string expected) =>
        Assert.That(
            () => LogContents.Of(Encoding.Latin1.GetBytes(content)),
            Throws.TypeOf<NotALogException>().With.Message.Contains(expected)
        );

    [Test]
    public void Gzip_is_unpacked() =>
        Assert.That(LogContents.Of(Pack(SyntheticFlight.Tlog())).Seconds, Is.EqualTo(LogContents.Of(SyntheticFlight.Tlog()).Seconds));

    [Test]
    public void Cut_gzip_gives_the_records_before_the_cut_and_a_warning()
    {
        var packed = Pack(SyntheticFlight.Tlog());
        var read = LogContents.Of(packed[..(packed.Length / 2)]);
        Assert.That(read.Seconds.Last(), Is.InRange(50, 100));
        Assert.That(read.Codes, Does.Contain("broken-gzip"));
    }

    [Test]
    public void The_hash_is_of_the_whole_file_as_stored()
    {
        var packed = Pack(SyntheticFlight.Tlog());
        using var source = new ByteSource("x", new MemoryStream(packed), hash: true);
        source.Peek(1);
        Assert.That(source.Sha256(), Is.EqualTo(Convert.ToHexStringLower(SHA256.HashData(packed))));
    }

    [Test]
    public void A_large_file_is_hashed_whole()
    {
        using var scratch = new Scratch();
        var bytes = new byte[17_000_001];
        new Random(1).NextBytes(bytes);
        using var source = ByteSource.Open(scratch.Write("large", bytes), new() { Hash = true });
        Assert.That(source.Sha256(), Is.EqualTo(Convert.ToHexStringLower(SHA256.HashData(bytes))));
    }

    private static byte[] Pack(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
