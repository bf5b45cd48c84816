using System.Net;
using FracBem.Hosting.Output.Plots;

namespace FracBem.Hosting.Output.Report;

/// <summary>The parts of a page that needs no other file. Its security policy keeps a browser from fetching anything.</summary>
internal static class Html
{
    public static string Text(string text) => WebUtility.HtmlEncode(text);

    /// <summary>As an image, an SVG's ids cannot clash with another's.</summary>
    public static string Image(Figure figure, string description, string attributes = "") =>
        $"""<img {attributes} width="{figure.Width}" height="{figure.Height}" alt="{Text(description)}" """
        + $"""src="data:image/svg+xml;base64,{Convert.ToBase64String(figure.ToSvg())}">""";

    public static string Table(string[] headings, IEnumerable<string[]> rows)
    {
        static string Row(string tag, string[] cells) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Text(cell)}</{tag}>"))}</tr>\n";
        return $"<table>\n{Row("th", headings)}{string.Concat(rows.Select(row => Row("td", row)))}</table>";
    }

    public static string Page(string title, string body) => $$"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
        <link rel="icon" href="data:,">
        <title>{{Text(title)}}</title>
        <style>
        body { font: 16px/1.5 system-ui, sans-serif; color: #22262b; background: #fff;
          max-width: 58rem; margin: 2rem auto; padding: 0 1rem; }
        h1 { margin-bottom: 0.2rem; overflow-wrap: anywhere; }
        h2 { margin-top: 2.2rem; padding-bottom: 0.2rem; border-bottom: 1px solid #dde1e5; font-size: 1.25rem; }
        img { max-width: 100%; height: auto; }
        table { border-collapse: collapse; margin: 1rem 0; font-variant-numeric: tabular-nums; }
        th, td { padding: 0.15rem 0.9rem; text-align: right; border-bottom: 1px solid #eceef0; }
        pre { background: #f5f6f8; padding: 1rem; overflow-x: auto; font-size: 0.88rem; }
        .equation { overflow-x: auto; padding: 0.8rem 0; font-size: 1.2rem; }
        .note { color: #5c636b; font-size: 0.9rem; }
        .status { padding: 0.6rem 1rem; border-left: 4px solid #e69f00; background: #fdf6e7; }
        .status.toleranceMet { border-color: #009e73; background: #eaf7f2; }
        .status.toleranceNotMet { border-color: #d55e00; background: #fdeee4; }
        .controls { display: flex; flex-wrap: wrap; gap: 0.5rem 1.2rem; align-items: center; margin-bottom: 0.5rem; }
        .controls input[type=range] { width: 18rem; max-width: 60vw; vertical-align: middle; }
        @media print { .controls { display: none; } }
        </style>
        </head>
        <body>
        {{body}}
        </body>
        </html>

        """;
}
