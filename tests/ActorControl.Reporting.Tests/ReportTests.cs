using System.Text.Json;
using System.Xml.Linq;
using ActorControl.Models;
using ActorControl.Reporting.Files;
using ActorControl.Reporting.Html;

namespace ActorControl.Reporting.Tests;

public class ReportTests
{
    private const string Markup = "</title><script>alert(\"&\")</script>";

    [Fact]
    public async Task A_run_has_its_verdict_first_and_every_figure_as_svg()
    {
        var files = Report.Render(await new Designer().SimulateAsync(StoredRun.Model()));

        Assert.Matches(@"(?s)</h1>((?!<figure).)*Certified: under the designed laws", files["report.html"]);
        string[] figures =
        [
            "states-without-control", "states-with-control", "lyapunov-without-control", "lyapunov-with-control",
            "network-with-control",
            "comparison-matrix", "redesigns", "bound-1-a", "input-2-y", "region-1-a", "region-3-c",
        ];
        Assert.All(
            figures, name => Assert.Equal("svg", XDocument.Parse(files[$"figures/{name}.svg"]).Root!.Name.LocalName));
        Assert.All(files.Values, text => Assert.DoesNotContain("NaN", text));
    }

    [Fact]
    public async Task A_report_is_the_same_on_one_thread_and_on_many()
    {
        var run = await new Designer().SimulateAsync(StoredRun.Model());

        Assert.Equal(
            Report.Render(run, new ParallelOptions { MaxDegreeOfParallelism = 1 }),
            Report.Render(run, new ParallelOptions { MaxDegreeOfParallelism = 8 }));
    }

    [Fact]
    public async Task A_run_that_was_not_certified_says_where_and_why_and_never_says_unstable()
    {
        var report = Report.Render(
            await new Designer().SimulateAsync(StoredRun.Model("subsystems.a.control-limit.y=0.001")))["report.html"];

        Assert.Contains("no certificate was found for a.", report);
        Assert.Contains("it would need a bound of 0.14", report);
        Assert.DoesNotContain("unstable", report);
    }

    [Fact]
    public async Task Text_from_a_model_stays_text_in_every_kind_of_report()
    {
        var model = new ModelBuilder(Markup).Subsystem(Markup, s => s.State("x", "-x + x^3").Control("x"))
            .Initial("x", 1.5).Build();
        var run = await new Designer().SimulateAsync(model);
        var comparison = await new Designer()
            .CompareAsync(model, new() { Sweep = new Sweep(Markup, [1, 2], _ => model) });

        Assert.All([Report.Render(run), Report.Render(model, run.Regions), Report.Render(comparison)], files =>
        {
            Assert.Contains("&lt;script&gt;alert", files["report.html"]);
            Assert.All(files.Values, text => Assert.DoesNotContain("<script>alert", text));
            Assert.All(files.Keys, name => Assert.Matches(@"^(report\.html|figures/[\w-]+\.svg)$", name));
            Assert.All(
                files.Remove("report.html").Values, svg => Assert.Empty(XDocument.Parse(svg).Descendants("script")));
        });
    }

    [Theory]
    [InlineData("plain", "plain")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("a,\"b\"\n", "\"a,\"\"b\"\"\n\"")]
    public void Text_in_a_csv_file_is_one_cell_and_no_formula(string text, string cell) =>
        Assert.Equal(cell, CsvFiles.Text(text));

    [Fact]
    public async Task A_report_stops_growing_with_the_network()
    {
        static async Task<int> Length(int size)
        {
            var ring = Enumerable.Range(0, size).Aggregate(new ModelBuilder(), (model, i) => model
                .Subsystem($"s{i}", s => s.State($"x{i}", $"-x{i} + x{i}^3 + 0.5*x{(i + 1) % size}").Control($"x{i}"))
                .Initial($"x{i}", 0.7 + (i % 7 / 50.0)));
            var run = await new Designer().SimulateAsync(ring.Set("simulation.sample-period", 0.5).Build());
            return JsonSerializer.Serialize(Report.Render(run)).Length;
        }

        Assert.InRange(await Length(1200), 0, 1.25 * await Length(300));
    }
}
