using System.Security.Cryptography;
using System.Text;

namespace ActorControl.Reporting.Html;

/// <summary>A report as it is put together: the verdict, then sections of tables and figures.</summary>
internal sealed class Page(string kind, string modelName, PlainVerdict verdict)
{
    private static readonly string Style = Asset("report.css");
    private static readonly string Script = Asset("report.js");

    private readonly List<(string Title, List<Markup> Parts)> _sections = [];
    private readonly ImmutableSortedDictionary<string, string>.Builder _files =
        ImmutableSortedDictionary.CreateBuilder<string, string>(StringComparer.Ordinal);

    /// <summary>The few numbers that stand under the verdict.</summary>
    public required IReadOnlyList<(string Label, string Value)> Facts { get; init; }

    /// <summary>Starts a section, to which later parts are added.</summary>
    public void Section(string title) => _sections.Add((title, []));

    public void Add(Markup part) => _sections[^1].Parts.Add(part);

    /// <summary>Shows panels under one caption, and saves each as a file. Without panels it shows nothing.</summary>
    public void Add(IReadOnlyList<Figure> panels, Markup caption)
    {
        if (panels.Count > 0)
        {
            Add($"<figure>{Panels(panels)}<figcaption>{caption}</figcaption></figure>\n");
        }
    }

    /// <summary>Saves each panel as a file, and returns them laid out for the page.</summary>
    public Markup Panels(IReadOnlyList<Figure> panels)
    {
        foreach (var panel in panels)
        {
            Save(panel);
        }

        var size = panels[0].Width <= Chart.Small.Width ? "small" : "large";
        return $"""<div class="panels {size}">{panels.Select(panel => panel.ToSvg())}</div>""";
    }

    public void Save(Figure figure) => _files.Add($"figures/{figure.Name}.svg", figure.ToSvg().ToString());

    /// <summary>The page and its figures, by relative name.</summary>
    public ImmutableSortedDictionary<string, string> ToFiles() =>
        _files.ToImmutable().Add("report.html", Document().ToString());

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);

        // A browser hashes the text after it has changed the line endings.
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Hash(string asset) => Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(asset)));

    private static Markup Verbatim(string asset)
    {
        var markup = Markup.Empty;
        markup.AppendLiteral(asset);
        return markup;
    }

    private static string Heading(StatementKind kind) => kind switch
    {
        StatementKind.Failure => "Where and why",
        StatementKind.Proved => "Proved",
        StatementKind.Assumption => "Assumed",
        StatementKind.Warning => "Take care",
        StatementKind.Simulated => "Simulated",
        _ => "Notes",
    };

    private static Markup Statements(IGrouping<StatementKind, Statement> group) => $"""
        <div class="{group.Key.ToString().ToLowerInvariant()}"><dt>{Heading(group.Key)}</dt>
        {Markup.Each(group, each => $"<dd>{Typography.Shorten(each.Text, 2000).Replace("<=", "≤")}</dd>")}</div>
        """;

    private Markup Document()
    {
        var title = string.IsNullOrWhiteSpace(modelName) ? "Unnamed model" : Typography.Shorten(modelName, 300);
        var version = typeof(Page).Assembly.GetName().Version!.ToString(3);
        var links = Markup.Each(_sections.Index(), section =>
            $"""<a href="#section-{section.Index + 1}">{section.Item.Title}</a>""");
        var sections = Markup.Each(_sections.Index(), each =>
            $"<section id=\"section-{each.Index + 1}\"><h2>{each.Item.Title}</h2>\n{each.Item.Parts}</section>\n");
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none';
              img-src data:; style-src 'sha256-{Hash(Style)}'; script-src 'sha256-{Hash(Script)}'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{title}: {kind}</title>
            <style>{Verbatim(Style)}</style>
            </head>
            <body>
            <header><p class="kind">ActorControl · {kind}</p><h1>{title}</h1></header>
            <main>
            {Verdict()}
            <nav aria-label="Sections">{links}</nav>
            {sections}</main>
            <footer>Written by ActorControl {version}. Numbers here are rounded; the result files hold them in full.
            The folder <code>figures</code>, written with this report, holds each panel as SVG.</footer>
            <script>{Verbatim(Script)}</script>
            </body>
            </html>

            """;
    }

    private Markup Verdict() => $"""
        <section class="verdict {(verdict.IsCertified ? "certified" : "not-certified")}">
        <h2>{Typography.Shorten(verdict.Headline, 2000)}</h2>
        <dl class="facts">{Markup.Each(Facts, fact => $"<div><dt>{fact.Label}</dt><dd>{fact.Value}</dd></div>")}</dl>
        <dl class="statements">{verdict.Statements.GroupBy(statement => statement.Kind).Select(Statements)}</dl>
        </section>
        """;
}
