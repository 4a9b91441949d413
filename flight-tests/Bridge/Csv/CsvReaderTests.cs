using System.Text;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Tests.Bridge.Csv;

internal sealed class CsvReaderTests
{
    private const string Clean = "time,volts,armed\n0,12.5,true\n0.1,,false\n1.25,1011.125,\n";
    private const string CleanRows = "0: 12.5 true | 100000: false | 1250000: 1011.125";

    private static readonly WantedColumn[] Battery = [new("volts", ScalarType.Double, "V"), new("armed", ScalarType.Bool)];

    [TestCase(Clean)]
    [TestCase("time;volts;armed\r\n0;12,5;WAHR\r\n0,1;;FALSCH\r\n1,25;1.011,125;")]
    [TestCase("time\tvolts\tarmed\r0\t12.5\t1\r0.1\t\t0\r1.25\t1,011.125\t\r")]
    [TestCase("sep=|\nFlight 12, 5\" props\n\nTIME | Volts | Armed\n0 | 12.5 | yes\n | | \n\n0.1 | | NO\n1.25 | 1 011.125 |\n")]
    [TestCase("\"Time (ms)\",\"volts [V]\",armed,note\n0,\"12,5\",TRUE,\"a\nb\"\n100,,False,7\" prop\"\n1250,\"1011,125\",,\n")]
    [TestCase("armed,time,volts,\n,ms,V,\n1.0,0,12.5 V,\n# paused\n0.0,100,,\narmed,time,volts,\n,1.25e3,1.011125E+03,\n")]
    [TestCase("__time,/volts,/armed\n1714557600.000,12.5,1\n1714557600.100,,0\n1714557601.250,1011.125,\n")]
    [TestCase("timestamp,volts,armed\n112574307,12.5,1\n112674307,,0\n113824307,1011.125,\n")]
    [TestCase("timestamp,volts,armed\n1714557600000,12.5,1\n1714557600100,,0\n1714557601250,1011.125,\n")]
    [TestCase("when,volts,armed\n2024-05-01T10:00:00Z,12.5,1\n2024-05-01 12:00:00.1+02:00,,0\n2024-05-01T05:00:01.25-0500,1011.125,\n")]
    [TestCase("Date;Time;volts;armed\n31.12.2023;23:59:59;12,5;1\n31.12.2023;23:59:59,1;;0\n01.01.2024;00:00:00,25;1011,125;\n")]
    [TestCase("time,volts,armed\n5/1/2024 11:59:59 PM,12.5,1\n5/1/2024 11:59:59.1 PM,,0\n5/2/2024 12:00:00.25 AM,1011.125,\n")]
    [TestCase("time,volts,armed\n1/5/24 23:59:59,12.5,1\n1/5/24 23:59:59.1,,0\n2/5/24 0:00:00.25,1011.125,\n")]
    [TestCase("time,volts,armed\n1 May 2024 10:00:00,12.5,1\n\"May 1, 2024 10:00:00.1\",,0\n01-May-2024 10:00:01.25,1011.125,\n")]
    [TestCase("time,volts,armed\n23:59:59,12.5,1\n23:59:59.1,,0\n00:00:00.25,1011.125,\n")]
    [TestCase("time,volts,armed\n00:59.0,12.5,1\n00:59.1,,0\n01:00.25,1011.125,\n")]
    [TestCase("time;volts;armed\n-;-;\n0;12,5;1\n0,1;;0\n1,25;1 011,125;\n")]
    [TestCase("time (days),volts,armed\n45413.4166666667,12.5,1\n45413.4166678241,,0\n45413.4166811343,1011.125,\n")]
    [TestCase("time,volts,armed\n0,12.5,1\n0.05,1\0\0\0,1,1\n0.1,,0\n1.25,1011.125,\n\0\0\0")]
    public void A_table_saved_another_way_gives_the_clean_result(string csv) => Assert.That(Read(csv, Battery), Is.EqualTo(CleanRows));

    [Test]
    public void Any_encoding_gives_the_clean_result(
        [Values("utf-8", "utf-16", "utf-16BE", "utf-32", "latin1")] string name,
        [Values] bool marked
    )
    {
        var encoding = Encoding.GetEncoding(name);
        var text = "Vol d'été\r\n" + Clean.Replace("volts", "tensión").ReplaceLineEndings("\r\n");
        byte[] bytes = [.. marked || name == "utf-32" ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];

        Assert.That(Read(bytes, new(), [new("tensión", ScalarType.Double), Battery[1]]), Is.EqualTo(CleanRows));
    }

    [Test]
    public void Columns_may_be_lined_up_with_spaces() =>
        Assert.That(Read("# time  volts\n  0.0   12.5\n  0.5   12.0\n", Battery), Is.EqualTo("0: 12.5 | 500000: 12"));

    [TestCase("0.30000000000000004", 300_000)]
    [TestCase("0.29999999999999999", 300_000)]
    [TestCase("1.005", 1_005_000)]
    [TestCase("1e-6", 1)]
    public void Time_is_read_in_decimal(string cell, long us) =>
        Assert.That(Read($"time,volts\n0,1\n{cell},2\n", Battery), Is.EqualTo($"0: 1 | {us}: 2"));

    [Test]
    public void Unix_time_keeps_its_microseconds() =>
        Assert.That(Read("time,volts\n17145576000.000001,1\n17145576000.000004,2\n", Battery), Is.EqualTo("0: 1 | 3: 2"));

    [TestCase("uint64", "18446744073709551615", "18446744073709551615")]
    [TestCase("int8", "\u2212128", "-128")]
    [TestCase("int32", "3.0", "3")]
    [TestCase("int32", "(4)", "-4")]
    [TestCase("int32", "1.5e3", "1500")]
    [TestCase("uint16", "0xFF", "255")]
    [TestCase("float", "0.1", "0.1")]
    [TestCase("double", "-inf", "-Infinity")]
    [TestCase("double", "nan", "NaN")]
    [TestCase("duration", "1500", "1500")]
    [TestCase("duration", "1.5s", "1500000")]
    [TestCase("Mode", "AUTO", "auto")]
    [TestCase("Mode", "3", "auto")]
    public void A_cell_is_read_as_its_inputs_type(string type, string cell, string value) =>
        Assert.That(Read($"time,x\n0,{cell}\n", Column(type)), Is.EqualTo($"0: {value}"));

    [TestCase("uint8", "256", "does not fit uint8, which holds 0 to 255")]
    [TestCase("int32", "1.5", "is not a whole number")]
    [TestCase("float", "1e39", "is too large for a float")]
    [TestCase("double", "N/A", "is not a number")]
    [TestCase("double", "\"1,234\"", "could have a decimal mark or a thousands separator")]
    [TestCase("bool", "2", "is not a Boolean")]
    [TestCase("Mode", "atuo", "is not an entry of Mode. Did you mean 'auto'?")]
    public void A_cell_that_does_not_fit_is_an_error_with_its_row_and_column(string type, string cell, string cause) =>
        Assert.That(
            () => Read($"Title\r\ntime,x\r\n\r\n0,\r\n1,{cell}\r\n", Column(type)),
            Throws.TypeOf<UserErrorException>().With.Message.StartsWith($"t.csv:5: row 5, column 2 ('x'): '{cell.Trim('"')}' {cause}")
        );

    [TestCase("volts,armed\n1,true\n", "has no time column")]
    [TestCase("time,volts\n", "a header and no rows")]
    [TestCase("time,volts\n0,1\n1,12,5\n", "row 3 has 3 cells, but the header has 2. If its numbers have decimal commas")]
    [TestCase("time,volts (mV)\n0,12500\n", "is in mV, but the input is in V")]
    [TestCase("time,Volts,VOLTS\n0,1,2\n", "could both be 'volts'")]
    [TestCase("timestamp,volts\n0,1\n20,1\n", "the unit of the column 'timestamp' cannot be told")]
    [TestCase("time,volts,prop\n0,1,5\"\n1,2,\n2,3,5\"\n", "a quote in row 2 is not closed")]
    [TestCase("time,volts,note\n0,1,\"open\n1,2,\n", "a quote in row 2 is not closed")]
    [TestCase("time,volts\n01:30,1\n", "could be hours and minutes, or minutes and seconds")]
    [TestCase("time,volts\n1/2/2024 10:00:00,1\n3/4/2024 10:00:00,1\n", "could start with the day or the month")]
    [TestCase("time,volts\n45413.4166666667,1\n45413.4166782407,1\n", "a spreadsheet's dates as numbers")]
    public void An_ambiguous_table_is_refused_with_the_cause(string csv, string cause) =>
        Assert.That(() => Read(csv, Battery), Throws.TypeOf<UserErrorException>().With.Message.Contains(cause));

    [Test]
    public void A_period_stands_in_for_a_time_column() =>
        Assert.That(Read("volts\n1\n\n2\n"u8.ToArray(), new() { PeriodUs = 250 }, Battery), Is.EqualTo("0: 1 | 250: 2"));

    [Test]
    public void A_column_that_one_input_names_exactly_is_not_taken_by_another() =>
        Assert.That(Read("time,A\n0,1\n", new WantedColumn("a", ScalarType.Bool), new("A", ScalarType.Int8)), Is.EqualTo("0: 1"));

    [Test]
    public void An_array_part_is_found_under_PlotJugglers_name_for_it() =>
        Assert.That(Read("__time,att/q.00,att/q.01\n0,1,2\n", new WantedColumn("att.q[1]", ScalarType.Int8)), Is.EqualTo("0: 2"));

    [Test]
    public void A_column_that_no_input_names_may_hold_anything() =>
        Assert.That(Read("time;volts;list\n0;12.345;1,2\n", Battery), Is.EqualTo("0: 12.345"));

    [Test]
    public void A_header_may_be_longer_than_the_bytes_that_tell_formats_apart()
    {
        var others = Enumerable.Range(0, 9000).Select(i => $"topic/field_{i}").ToList();

        Assert.That(Read($"time,{string.Join(',', others)},volts\n0,{new string(',', others.Count)}7\n", Battery), Is.EqualTo("0: 7"));
    }

    [TestCase("")]
    [TestCase("time,volts\n0,1\n1,")]
    public void An_endless_line_is_refused(string start) =>
        Assert.That(
            () => Read(Encoding.UTF8.GetBytes(start + new string('7', 9 << 20)), new() { Format = LogFormats.Named("csv") }, Battery),
            Throws.TypeOf<UserErrorException>().With.Message.Contains(" long")
        );

    [TestCase("Dear all,\nthe flight on 3 May went well, mostly.\nNo time was lost, and\n2 packs were used.\n")]
    [TestCase("monitor: a\ninputs:\n  time: double\n  x: int32\ntriggers:\n  t: x in [1, 2]\n")]
    public void Prose_is_not_taken_for_a_table(string text) => Assert.That(() => Read(text, Battery), Throws.TypeOf<NotALogException>());

    private static WantedColumn Column(string type) =>
        new("x", ScalarType.Named(type) ?? new EnumType(type, ScalarType.Int32, [("manual", 0), ("auto", 3)]));

    private static string Read(string csv, params WantedColumn[] columns) => Read(Encoding.UTF8.GetBytes(csv), new(), columns);

    private static string Read(byte[] csv, LogOptions options, WantedColumn[] columns)
    {
        var table = new Table(columns);
        using var reader = LogFormats.Open(new ByteSource("t.csv", new MemoryStream(csv)), options, table);
        reader.ReadToEnd();
        return string.Join(" | ", table.Rows);
    }

    private sealed class Table(IReadOnlyList<WantedColumn> columns) : ILogSink
    {
        public List<string> Rows { get; } = [];

        public IReadOnlyList<WantedColumn> Columns => columns;

        public IRecordReceiver? Subscribe(MessageLayout layout) => null;

        public void Row(long timeUs, ReadOnlySpan<Cell> cells) =>
            Rows.Add($"{timeUs}: {string.Join(' ', cells.ToArray().Select(cell => cell.Value))}");

        public void EndRun(long firstStampUs, long durationUs) { }
    }
}
