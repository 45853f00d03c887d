using System.Globalization;
using System.Text.Json.Nodes;
using ActorControl.Tests;
using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;

namespace ActorControl.Reporting.Tests;

public class BrowserTests
{
    [BrowserFact]
    public async Task The_slider_moves_the_network_with_no_console_error_and_no_network_request()
    {
        using var folder = new Scratch();
        new ResultFolder(folder.Root).Save(await new Designer().SimulateAsync(StoredRun.Model()));
        var report = new Uri(folder["report.html"]).AbsoluteUri;
        using var service = ChromeDriverService.CreateDefaultService(
            BrowserFactAttribute.Driver ?? throw new FileNotFoundException("chromedriver"));
        using var browser = new ChromeDriver(service, Options());
        await browser.Navigate().GoToUrlAsync("about:blank");
        _ = Requests(browser).ToList();

        await browser.Navigate().GoToUrlAsync(report);
        (string Time, double Radius) MoveSlider(string key)
        {
            browser.FindElement(By.CssSelector("#network input")).SendKeys(key);
            var disc = browser.FindElements(By.CssSelector("#network .node .disc"))[^1];
            var radius = double.Parse(disc.GetDomAttribute("r")!, CultureInfo.InvariantCulture);
            return (browser.FindElement(By.CssSelector("#network output")).Text, radius);
        }

        var (start, end) = (MoveSlider(Keys.Home), MoveSlider(Keys.End));

        Assert.Equal(("t = 0", "t = 12"), (start.Time, end.Time));
        Assert.InRange(end.Radius, 0, start.Radius / 5);
        Assert.Empty(browser.Manage().Logs.GetLog(LogType.Browser));
        Assert.Equal([report], Requests(browser).Where(url => !url.StartsWith("data:", StringComparison.Ordinal)));
    }

    private static ChromeOptions Options()
    {
        var options = new ChromeOptions { BinaryLocation = BrowserFactAttribute.Browser };
        options.AddArguments(
            "--headless", "--disable-gpu", "--disable-quic", "--disable-background-networking",
            "--disable-component-update", "--disable-sync");
        if (Environment.IsPrivilegedProcess)
        {
            // Chromium refuses to start as root with its sandbox.
            options.AddArgument("--no-sandbox");
        }

        options.SetLoggingPreference(LogType.Browser, LogLevel.All);
        options.SetLoggingPreference(LogType.Performance, LogLevel.All);
        return options;
    }

    /// <summary>The addresses requested since the last call.</summary>
    private static IEnumerable<string> Requests(ChromeDriver browser) => browser.Manage().Logs
        .GetLog(LogType.Performance)
        .Select(entry => JsonNode.Parse(entry.Message)!["message"]!)
        .Where(message => (string?)message["method"] == "Network.requestWillBeSent")
        .Select(message => (string)message["params"]!["request"]!["url"]!);
}
