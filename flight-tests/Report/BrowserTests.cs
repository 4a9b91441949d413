using FlightMonitor.Tests.Support;
using Microsoft.Playwright;

namespace FlightMonitor.Tests.Report;

/// <summary>Reports as local files in headless Chromium.</summary>
[Parallelizable(ParallelScope.Self)]
internal sealed class BrowserTests
{
    private readonly Scratch files = new();
    private IPlaywright? driver;
    private IBrowser? browser;

    [OneTimeSetUp]
    public async Task Start()
    {
        var chromium = Project.Tool("chromium");
        var talkative = new TlogBuilder()
            .Heartbeat(0, armed: true)
            .Add(1, "STATUSTEXT", ("severity", 2), ("text", "</td><img src=x><script>throw 1</script>"))
            .Heartbeat(9);
        var awkward = files.Write(
            "<img src=x> \"a long name with no place to break_______________________________________.tlog",
            talkative.ToArray()
        );
        Render("flight", "replay", Bench.Battery, Bench.Flight);
        Render("pack", "replay", "copter", Bench.Flight, "--set", "LOW_CHARGE=25");
        Render("awkward", "replay", Bench.Battery, awkward);
        Render("campaign", "replay", Bench.Battery, Bench.Flight, awkward);
        Render("review", "report", Project.File("specs/examples/flight-phases.yaml"));
        driver = await Playwright.CreateAsync();
        browser = await driver.Chromium.LaunchAsync(new() { ExecutablePath = chromium });

        void Render(string name, params string[] command) => Run.Monitor([.. command, "--html", files.PathOf($"{name}.html")]).Expect(0, 1);
    }

    [OneTimeTearDown]
    public async Task Stop()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        driver?.Dispose();
        files.Dispose();
    }

    [Test]
    public async Task A_page_asks_for_nothing_logs_nothing_has_no_dead_link_and_fits_a_phone(
        [Values("flight", "pack", "awkward", "campaign", "review")] string name
    )
    {
        await using var visit = await Open(
            name,
            new()
            {
                ViewportSize = new() { Width = 360, Height = 700 },
            }
        );
        var dead = await visit.Page.EvaluateAsync<string[]>(
            "[...document.links].map(a => a.getAttribute('href')).filter(to => !to.startsWith('#') || document.querySelectorAll(to).length != 1)"
        );
        Assert.That(dead, Is.Empty);
        Assert.That(await visit.Page.Locator("nav a").CountAsync(), Is.GreaterThan(3));
        Assert.That(await visit.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"), Is.LessThanOrEqualTo(360));
        Assert.That(await visit.Page.Locator("img, script").CountAsync(), Is.EqualTo(1));
        Assert.That(visit.Events, Is.Empty);
    }

    [Test]
    public async Task What_a_vehicle_said_is_shown_as_it_was_said()
    {
        await using var visit = await Open("awkward");
        Assert.That(await visit.Page.Locator(".events").InnerTextAsync(), Does.Contain("</td><img src=x><script>throw 1</script>"));
    }

    [Test]
    public async Task With_scripts_off_the_verdict_the_reason_and_the_plot_are_there()
    {
        await using var visit = await Open("flight", new() { JavaScriptEnabled = false });
        Assert.That(await visit.Page.Locator(".verdict").InnerTextAsync(), Does.Contain("Failed"));
        Assert.That(await visit.Page.Locator(".why").InnerTextAsync(), Does.Contain("volts stayed below 10.5 V"));
        Assert.That((await visit.Page.Locator("#rule-1 .series").BoundingBoxAsync())!.Width, Is.GreaterThan(600));
        Assert.That(await visit.Page.Locator("button").CountAsync(), Is.Zero);
    }

    [Test]
    public async Task The_keyboard_follows_a_link_reads_values_and_zooms()
    {
        await using var visit = await Open("flight");
        var (page, chart) = (visit.Page, visit.Page.Locator("#rule-1 .chart"));
        foreach (var key in new[] { "Tab", "Tab", "Tab", "Enter", "Tab", "ArrowRight" })
        {
            await page.Keyboard.PressAsync(key);
        }

        Assert.That(page.Url, Does.EndWith("#why"));
        var seconds = double.Parse((await chart.Locator(".axis output").InnerTextAsync()).TrimEnd('s'));
        Assert.That(
            double.Parse(await chart.Locator(".plot output").InnerTextAsync()),
            Is.EqualTo(12.1 - (seconds - 10) * 0.0178).Within(0.04)
        );
        Assert.That(await chart.Locator(".lane output").AllInnerTextsAsync(), Is.Not.Empty.And.All.EqualTo("true"));
        var whole = await WidthOf(chart);
        await page.Keyboard.PressAsync("+");
        Assert.That(await WidthOf(chart), Is.EqualTo(2 * whole).Within(2));
        await page.Keyboard.PressAsync("Escape");
        Assert.That(await WidthOf(chart), Is.EqualTo(whole).Within(2));
        Assert.That(visit.Events, Is.Empty);
    }

    [Test]
    public async Task The_mouse_reads_values_and_drags_to_zoom()
    {
        await using var visit = await Open("flight");
        var (mouse, chart) = (visit.Page.Mouse, visit.Page.Locator("#rule-1 .chart"));
        await chart.ScrollIntoViewIfNeededAsync();
        var area = (await chart.Locator(".plot .area").BoundingBoxAsync())!;
        await mouse.MoveAsync(area.X + area.Width * 0.1f, area.Y + 40);
        Assert.That(await chart.Locator(".lane output").AllInnerTextsAsync(), Is.EqualTo(new[] { "false", "true", "false", "false" }));
        await mouse.DownAsync();
        await mouse.MoveAsync(area.X + area.Width * 0.35f, area.Y + 40);
        await mouse.UpAsync();
        Assert.That(await WidthOf(chart), Is.EqualTo(4 * area.Width).Within(20));
        Assert.That(await chart.Locator(".axis .area span").AllInnerTextsAsync(), Is.EqualTo(new[] { "90", "95", "100" }));
    }

    [Test]
    public async Task The_printed_report_has_the_verdict_the_reason_and_a_place_to_sign()
    {
        await using var visit = await Open("flight");
        var text = Run.Tool("pdftotext", "-layout", files.Write("flight.pdf", await visit.Page.PdfAsync()), "-").Expect().Out;
        Assert.That(
            text,
            Does.Contain("Failed")
                .And.Contain("stayed below 10.5 V")
                .And.Contain("Battery low")
                .And.Contain("Signature")
                .And.Not.Contain("Reset")
        );
    }

    private static async Task<float> WidthOf(ILocator chart) => (await chart.Locator(".plot .span").BoundingBoxAsync())!.Width;

    private async Task<Visit> Open(string name, BrowserNewPageOptions? options = null)
    {
        var (visit, address) = (new Visit(await browser!.NewPageAsync(options), []), new Uri(files.PathOf($"{name}.html")).AbsoluteUri);
        await visit.Page.Context.SetOfflineAsync(true);
        visit.Page.Console += (_, message) => visit.Events.Add(message.Text);
        visit.Page.PageError += (_, error) => visit.Events.Add(error);
        visit.Page.Request += (_, request) => visit.Events.AddRange(request.Url == address ? [] : [request.Url]);
        await visit.Page.GotoAsync(address);
        return visit;
    }

    /// <param name="Events">Console messages, errors, and requests for anything but the page.</param>
    private sealed record Visit(IPage Page, List<string> Events) : IAsyncDisposable
    {
        public async ValueTask DisposeAsync() => await Page.CloseAsync();
    }
}
