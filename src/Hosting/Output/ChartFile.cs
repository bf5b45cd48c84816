using System.Runtime.CompilerServices;
using FracBem.Hosting.Files;
using FracBem.Hosting.Output.Plots;
using FracBem.Hosting.Output.Report;

namespace FracBem.Hosting.Output;

/// <summary>Writes line charts as a picture or a page.</summary>
internal static class ChartFile
{
    public static string[] Extensions => [".png", ".svg", ".html"];

    /// <summary>
    /// Several charts become panels of one picture. Not inlined, so that a caller that draws nothing loads no plotting library.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Write(string path, params Chart[] charts)
    {
        if (FileFormat.Of(path) == ".html")
        {
            string body = string.Join('\n', charts.Select(chart => Html.Image(new Figure(ChartPanel.Of(chart)), chart.Title)));
            AtomicFile.WriteText(path, writer => writer.Write(Html.Page(charts[0].Title, body)));
        }
        else
        {
            new Figure([.. charts.Select(ChartPanel.Of)], columns: 2).Write(path);
        }
    }
}
