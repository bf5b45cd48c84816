using System.Text;
using FracBem.Hosting.Output.Drawing;
using OxyPlot;

namespace FracBem.Hosting.Output.Plots;

/// <summary>A plot and the size it is laid out for.</summary>
internal sealed record Panel(PlotModel Plot, double Width, double Height)
{
    public const double FontSize = 12;

    public static OxyColor Ink => OxyColor.FromRgb(0x22, 0x26, 0x2b);

    /// <summary>An empty plot in the house style. The text is cut to fit the width.</summary>
    public static PlotModel NewPlot(string title, string? subtitle, double width) => new()
    {
        Title = Plain(title, width / 14),
        Subtitle = subtitle is null ? null : Plain(subtitle, width / 11),
        DefaultFont = Typeface.Families,
        DefaultFontSize = FontSize,
        TitleFontSize = 14,
        TitleFontWeight = FontWeights.Normal,
        TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
        ClipTitle = false,
        SubtitleFontSize = 11,
        SubtitleColor = OxyColors.DimGray,
        TextColor = Ink,
        PlotAreaBorderColor = OxyColors.Gray,
    };

    /// <summary>
    /// Text that is drawn as it stands, within a width in ems: free of what XML forbids, and with a space in what OxyPlot
    /// would take for a subscript or superscript.
    /// </summary>
    public static string Plain(string text, double width)
    {
        var kept = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            string next = Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString();
            if ((width -= Typeface.Width(next)) < 1)
                return kept.Append('…').ToString();
            kept.Append(next == "{" && kept.Length > 0 && kept[^1] is '^' or '_' ? " {" : next);
        }

        return kept.ToString();
    }
}
