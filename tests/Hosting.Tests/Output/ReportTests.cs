using System.Diagnostics;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using FracBem.Hosting.Output.Sampling;
using FracBem.Hosting.Tests.Support;

namespace FracBem.Hosting.Tests.Output;

public sealed partial class ReportTests : IDisposable
{
    private const string ModelText = "# a < b </pre><script>document.title = 'ran'</script> & \"more\"";

    // Stands before the page's own script, records what goes wrong, then works the controls as a reader would.
    private const string Reader = """
        <script>
        const faults = [];
        addEventListener("error", event => faults.push(event.message ?? "an image did not load"), true);
        addEventListener("securitypolicyviolation", event => faults.push(event.blockedURI));
        addEventListener("load", () => {
          const shown = () => [...document.querySelectorAll("[data-frame]")]
            .filter(frame => frame.offsetWidth > 0).map(frame => `${frame.alt}, ${frame.dataset.frame}`).join();
          const set = (id, key, value) => {
            const control = document.getElementById(id);
            control[key] = value;
            control.dispatchEvent(new Event("input"));
            return shown();
          };
          const views = [shown(), set("time", "value", 0), set("field", "value", "u_x"), set("scale", "checked", false)];
          document.body.textContent = "SEEN" + JSON.stringify({
            views, faults, title: document.title, model: document.querySelector("pre").textContent,
            requests: performance.getEntriesByType("resource").length,
            images: [...document.images].filter(image => image.naturalWidth > 0).length,
            hasEquation: document.querySelector("math").getBoundingClientRect().height > 0,
          }) + "END";
        });
        </script>
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_report_has_every_section_and_refers_to_nothing_outside_itself()
    {
        string html = WriteReport();
        foreach (string heading in new[] { "Solution", "Histories", "Error against the exact solution", "Discretisation", "Model" })
            Assert.Contains($"<h2>{heading}</h2>", html);
        Assert.Contains("Tolerance 1e-6 NOT met.", html);
        Assert.Contains("It &lt;blew&gt; up.", html);
        Assert.All(Reference().Matches(html), reference => Assert.Equal("data:", reference.Groups[1].Value));
    }

    [ChromiumFact]
    public async Task In_a_browser_the_controls_work_with_no_errors_and_no_requests()
    {
        string page = _folder.Write("read.html", WriteReport().Replace("</head>", Reader + "</head>", StringComparison.Ordinal));
        string[] arguments =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                "--disable-component-update",
            "--disable-sync", $"--user-data-dir={_folder["profile"]}", .. Environment.IsPrivilegedProcess
                ? ["--no-sandbox"]
                : Array.Empty<string>(),
            "--dump-dom", new Uri(page).AbsoluteUri,
        ];
        using var browser = Process.Start(new ProcessStartInfo(
            ChromiumFactAttribute.Program!, arguments)
        { RedirectStandardOutput = true, RedirectStandardError = true })!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var stop = patience.Token.Register(() => browser.Kill(entireProcessTree: true));
        string[] output = await Task.WhenAll(browser.StandardOutput.ReadToEndAsync(), browser.StandardError.ReadToEndAsync());
        await browser.WaitForExitAsync();

        var seen = JsonElement.Parse(WebUtility.HtmlDecode(Seen().Match(output[0]).Groups[1].Value));
        Assert.Equal(
            ["u at t = 1.5, u 2 own", "u at t = 0, u 0 own", "u_x at t = 0, u_x 0 own", "u_x at t = 0, u_x 0 shared"],
            seen.GetProperty("views").EnumerateArray().Select(view => view.GetString()));
        Assert.Empty(seen.GetProperty("faults").EnumerateArray());
        Assert.Equal(0, seen.GetProperty("requests").GetInt32());
        Assert.Equal((2 * 3 * 2) + 4, seen.GetProperty("images").GetInt32());
        Assert.Equal(("Plate", ModelText), (seen.GetProperty("title").GetString(), seen.GetProperty("model").GetString()));
        Assert.True(seen.GetProperty("hasEquation").GetBoolean());
    }

    [GeneratedRegex("(?:src|href)=\"(.{5})")]
    private static partial Regex Reference();

    [GeneratedRegex("<body>SEEN(.*)END")]
    private static partial Regex Seen();

    private string WriteReport()
    {
        var model = new KnownModel(KnownModel.Disk(0, 0, 1), [], KnownModel.PlateValue, ModelText) { ReachedTime = 1.5 };
        return File.ReadAllText(model.Write(_folder["report.html"], new OutputRequest(null, null, [0, 1, 2], [Quantity.U, Quantity.Ux])));
    }
}

/// <summary>A test that is skipped where Chromium is not on the PATH.</summary>
internal sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() => Skip = Program is null ? "Chromium is not on the PATH." : null;

    public static string? Program => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .SelectMany(folder => new[] { "chromium", "chromium-browser", "google-chrome" }.Select(name => Path.Join(folder, name)))
        .FirstOrDefault(File.Exists);
}
