using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Tests.Bridge.Logs;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Bridge.Mavlink;

internal sealed class DialectTests
{
    [TestCase("HEARTBEAT", 0, 50, 9)]
    [TestCase("SYS_STATUS", 1, 124, 31)]
    [TestCase("BATTERY_STATUS", 147, 154, 36)]
    [TestCase("STATUSTEXT", 253, 83, 51)]
    public void A_built_in_message_has_its_published_id_seed_and_length(string name, int id, int seed, int length) =>
        Assert.That(
            Dialect.BuiltIn.Find(name),
            Has.Property("Id").EqualTo(id).And.Property("ChecksumSeed").EqualTo(seed).And.Property("BaseLength").EqualTo(length)
        );

    [Test]
    public void A_field_has_its_unit_and_its_invalid_value() =>
        Assert.That(
            Dialect.BuiltIn.FindMessage("SYS_STATUS")!.Payload.Find("voltage_battery"),
            Has.Property("Unit").EqualTo("mV").And.Property("Invalid").EqualTo(65535)
        );

    [Test]
    public void The_built_in_table_agrees_with_every_published_dialect()
    {
        var xml = new DialectXml(Directory.GetFiles(Project.Shared("dialects"), "*.xml"));
        Assert.That(xml.Messages, Has.Count.GreaterThan(300));
        Assert.That(xml.Messages.Where(message => !Dialect.BuiltIn.Find(message.Id)!.Fields.SequenceEqual(message.Fields)), Is.Empty);
        Assert.That(xml.Entries.Where(entry => Dialect.BuiltIn.FindEnumEntry(entry.Key) != entry.Value), Is.Empty);
    }

    [Test]
    public void A_users_dialect_adds_messages_and_entries_and_needs_no_copy_of_common()
    {
        using var scratch = new Scratch();
        var dialect = Dialect.Load(
            scratch.Write(
                "winch.xml",
                """
                <mavlink><include>common.xml</include><include>winch.xml</include>
                  <enums><enum name="W"><entry name="W_IN" value="0x10"/><entry name="W_OUT"/></enum></enums>
                  <messages><message id="54321" name="WINCH_LOAD">
                    <field type="uint8_t" name="state"/><field type="float" name="load" units="N"/>
                  </message></messages>
                </mavlink>
                """
            )
        );
        var log = new TlogBuilder { Dialect = dialect }
            .Heartbeat(0)
            .Add(1, "WINCH_LOAD", ("load", 2.5))
            .ToArray();
        Assert.That(LogContents.Of(log, new() { Dialect = dialect }).Records[1]["load"], Is.EqualTo(2.5));
        Assert.That(LogContents.Of(log).Codes, Is.EqualTo(new[] { "unknown-messages" }));
        Assert.That((int?)dialect.FindEnumEntry("W_OUT"), Is.EqualTo(17));
    }

    [Test]
    public void A_dialect_in_a_legacy_code_page_is_read()
    {
        using var scratch = new Scratch();
        var xml =
            "<?xml version='1.0' encoding='windows-1252'?><mavlink><messages><message id='54321' name='A'>"
            + "<field type='float' name='t' units='\u00b0C'/></message></messages></mavlink>";
        var dialect = Dialect.Load(scratch.Write("old.xml", System.Text.Encoding.Latin1.GetBytes(xml)));
        Assert.That(dialect.Find("A")!.Fields[0].Unit, Is.EqualTo("\u00b0C"));
    }

    [TestCase("<html/>", ":1:2: not a MAVLink dialect")]
    [TestCase("<mavlink>\n<messages>", ":2:11: not a MAVLink dialect")]
    [TestCase("<mavlink><include>gone.xml</include></mavlink>", "gone.xml, and there is no such file")]
    [TestCase("<mavlink><messages><message name='A'/></messages></mavlink>", "A needs an id")]
    [TestCase("<mavlink><messages><message id='1' name='A'/><message id='1' name='B'/></messages></mavlink>", "clashes with A")]
    [TestCase(
        "<mavlink><messages><message id='1' name='A'>\n<field type='long' name='x'/></message></messages></mavlink>",
        ":2:2: 'long' is not"
    )]
    [TestCase("<mavlink><messages><message id='1' name='A'><field type='float[64]' name='x'/></message></messages></mavlink>", "255 bytes")]
    [TestCase("<!DOCTYPE m [<!ENTITY a 'aaaa'>]><mavlink>&a;</mavlink>", "not a MAVLink dialect")]
    public void A_broken_dialect_is_refused_with_its_place(string xml, string expected)
    {
        using var scratch = new Scratch();
        Assert.That(() => Dialect.Load(scratch.Write("bad.xml", xml)), Throws.TypeOf<UserErrorException>().With.Message.Contains(expected));
    }
}
