using System.Text;

namespace FracBem.Hosting.Convergence;

/// <summary>Plain LaTeX, which needs no package.</summary>
internal static class Latex
{
    // In the order of the alphabet from U+03B1, whose capitals are 32 places earlier. A single letter looks like the Latin one.
    private const string SmallGreek =
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon phi chi psi omega";
    private const string CapitalGreek = "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma Sigma T Upsilon Phi X Psi Omega";

    /// <summary>Rules separate the blocks of rows.</summary>
    public static void WriteTable(TextWriter writer, string caption, string[] heads, IEnumerable<IEnumerable<IEnumerable<string>>> blocks)
    {
        writer.WriteLine(@"\begin{table}[htbp]");
        writer.WriteLine(@"\centering");
        writer.WriteLine($@"\caption{{{caption}}}");
        writer.WriteLine($@"\begin{{tabular}}{{{new string('r', heads.Length)}}}");
        writer.WriteLine(@"\hline");
        foreach (var block in blocks.Prepend([heads]))
        {
            foreach (var row in block)
                writer.WriteLine($@"{string.Join(" & ", row)} \\".TrimStart());
            writer.WriteLine(@"\hline");
        }

        writer.WriteLine(@"\end{tabular}");
        writer.WriteLine(@"\end{table}");
    }

    /// <summary>
    /// Makes a user's text print as itself. Letters that pdfLaTeX would stop at, other than Greek ones, appear by their code.
    /// </summary>
    public static string Escape(string text) => string.Concat(text.EnumerateRunes().Select(Escape));

    private static string Escape(Rune letter) => letter.Value switch
    {
        '#' or '$' or '%' or '&' or '_' or '{' or '}' => $@"\{letter}",
        '\\' => @"\textbackslash{}",
        '^' => @"\textasciicircum{}",
        '~' => @"\textasciitilde{}",
        < ' ' => " ",
        >= 'α' and <= 'ω' => Greek(SmallGreek.Split(' ')[letter.Value - 'α']),
        >= 'Α' and <= 'Ω' => Greek(CapitalGreek.Split(' ')[letter.Value - 'Α']),
        < 127 or (>= 'À' and <= 'ÿ' and not ('Ð' or 'ð' or 'Þ' or 'þ')) => letter.ToString(),
        _ => $"U+{letter.Value:X4}",
    };

    private static string Greek(string name) => name.Length == 1 ? name : $@"$\{name}$";
}
