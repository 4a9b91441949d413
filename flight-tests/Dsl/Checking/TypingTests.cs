using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Dsl.Checking;

internal sealed class TypingTests
{
    [TestCase("2147483648", "int64")]
    [TestCase("9223372036854775808", "uint64")]
    [TestCase("u8 & 1", "uint8")]
    [TestCase("u8 & 256", "int32")]
    [TestCase("u8 + u8", "int32")]
    [TestCase("u32 + 1", "uint32")]
    [TestCase("u32 + -1", "int64")]
    [TestCase("u32 + i32", "int64")]
    [TestCase("i32 + f", "double")]
    [TestCase("u8 + f", "float")]
    [TestCase("f * 0.1", "float")]
    [TestCase("f * (1 / 3.0)", "float")]
    [TestCase("f + 1e300", "double")]
    [TestCase("u64 / 2.0", "double")]
    [TestCase("sqrt(f)", "float")]
    [TestCase("i32 ** 2", "double")]
    [TestCase("f + (if p then 1 else 2.5)", "float")]
    [TestCase("sum(u64 + i for i in 0..3)", "uint64")]
    [TestCase("'[u8, 300]'", "int32[2]")]
    [TestCase("(0 fby s) + u8", "int32")]
    [TestCase("(0 fby s) + u32", "uint32")]
    [TestCase("(0.0 fby s) * 0.9 + f", "float")]
    [TestCase("max(0 fby s, u8)", "uint8")]
    [TestCase("u8 fby s + 1", "int32")]
    [TestCase("0s fby s + 1s", "duration")]
    [TestCase("p or previous(s)", "bool")]
    [TestCase("0 fby t\n  t: s + f", "float")]
    [TestCase("t + f\n  t: 0 fby s", "float")]
    [TestCase("array(0 fby s[i] + u32 for i in 0..2)", "uint32[2]")]
    public void An_expression_has_the_type_that_the_manual_gives_it(string expression, string type)
    {
        var loaded = Specs.Load(
            $"inputs: {{p: bool, u8: uint8, i32: int32, u32: uint32, u64: uint64, f: float}}\nstreams:\n  s: {expression}"
        );
        Assert.That(loaded.Diagnostics, Is.Empty);
        Assert.That(loaded.Spec!.Body.Streams[0].Type.Name, Is.EqualTo(type));
    }
}
