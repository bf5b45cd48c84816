namespace FracBem.EndToEnd.Tests;

public sealed class ShownOutputTests
{
    private const string Shown = """
        Plate, with alpha = 0.7
          0.5   0.38740303
        Tolerance 1e-6 met: the error is estimated at 8.6e-8, where 1.0e-6 is allowed.
        Solved in 200 ms by boundary elements, with N = 46, M = 80, K = 13 and 6 time windows.
          |   ^~~
        """;

    [Theory]
    [InlineData("200 ms", "1.4 s", true)]
    [InlineData("0.38740303", "  0.3874034", true)]
    [InlineData("8.6e-8", "2.0e-7", true)]
    [InlineData("M = 80", "M = 91", true)]
    [InlineData("0.38740303", "0.38740503", false)]
    [InlineData("alpha = 0.7", "alpha = 0.8", false)]
    [InlineData("8.6e-8", "8.6e-12", false)]
    [InlineData("1.0e-6", "2.0e-6", false)]
    [InlineData("M = 80", "M = 800", false)]
    [InlineData(" met", " NOT met", false)]
    [InlineData("^~~", " ^~~", false)]
    [InlineData("windows.", "windows.\nWrote plate.csv.", false)]
    public void Only_what_varies_between_runs_may_differ(string shown, string printed, bool matches) =>
        Assert.Equal(matches, ShownOutput.Matches(Shown, Shown.Replace(shown, printed, StringComparison.Ordinal)));
}
