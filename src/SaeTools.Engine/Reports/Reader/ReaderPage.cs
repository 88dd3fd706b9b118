using System.Security.Cryptography;
using System.Text;
using SaeTools.Engine.Releases;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports.Reader;

/// <summary>The page for the public: the publisher's words as markup, and the figures as data for its script.</summary>
public sealed class ReaderPage
{
    private static readonly string[] StyleSheets =
    [
        "reader-layout.css",
        "reader-controls.css",
        "reader-charts.css",
        "reader-print.css",
    ];

    private readonly Publication _publication;
    private readonly string _data;

    /// <param name="label">The map's property that holds names; null to look for one.</param>
    public ReaderPage(Publication publication, string? mapPath, KeyColumns? mapKey, string? label, RunContext context)
    {
        _publication = publication;
        var places = new Gazetteer(publication.Figures);
        ReaderMap? map = mapPath is null ? null : new ReaderMap(mapPath, mapKey, places, context);
        Dictionary<string, string>? names = map?.Names(label);
        if (label is not null && names is null)
            throw NoSuchLabel(label);
        _data = new ReaderData(publication, places).ToJson(map, names ?? []);
    }

    private Phrasebook Words => _publication.Words;

    public static SaeException NoSuchLabel(string label) =>
        new(
            ErrorId.ColumnNotFound,
            $"-Label names {Wording.Quote(label)}, which is neither a column of the release nor a property of a map. "
                + "For a column of the fit's input, give -Label to ConvertTo-SaeRelease."
        );

    public void Write(Stream stream, RunContext context)
    {
        context.Report("Writing the report", double.NaN);
        string script = WebAssets.Script("reader.js");
        var page = new Page();
        WriteHead(page, script);
        WriteBody(page);
        page.AddTrusted($"<script id=release type=application/json>{_data}</script>\n");
        page.AddTrusted($"<script type=module>{script}</script></body></html>\n");
        stream.Write(Encoding.UTF8.GetBytes(page.ToString()));
    }

    private void WriteHead(Page page, string script)
    {
        // The browser then loads nothing, and runs no script but ours.
        string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        string policy = $"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{hash}'";
        page.Add($"<!DOCTYPE html>\n<html lang=\"{Words.Language}\" dir=\"{Words.Say("direction")}\">");
        page.Add($"<head><meta charset=utf-8><meta http-equiv=Content-Security-Policy content=\"{policy}\">");
        page.Add($"<meta name=viewport content=\"width=device-width,initial-scale=1\">");
        page.Add($"<title>{_publication.Title}</title>");
        page.AddTrusted($"<style>{WebAssets.Styles(StyleSheets)}</style></head>\n");
    }

    private void WriteBody(Page page)
    {
        page.Add($"<body><header><h1>{_publication.Title}</h1><p>{Words.Say("page.nature")}");
        if (_publication.Source is { } source)
            page.Add($" {Words.Say("page.source", ("source", source))}");
        page.Add($"</p></header>\n<main><noscript><p>{Words.Say("page.noScript")}</p></noscript><div id=views></div>");
        page.Add($"<section id=about class=panel><h2>{Words.Say("about.title")}</h2>");
        foreach (string note in _publication.Notes)
            page.Add($"<p class=own-note>{note}</p>");
        page.Add($"</section></main>\n<footer>{Words.Say("page.footer")}</footer>\n");
    }
}
