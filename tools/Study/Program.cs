using System.Globalization;
using FracBem;
using FracBem.Cells.Forms;
using FracBem.Study;

// Usage: Study [count] [first seed] [step between seeds] [auto|boundary|cells]
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
int Argument(int index, int otherwise) => args.Length > index ? int.Parse(args[index], CultureInfo.InvariantCulture) : otherwise;
var method = args.Length > 3 ? Enum.Parse<SolveMethod>(args[3], ignoreCase: true) : SolveMethod.Auto;
List<Verdict> verdicts = [];
foreach (int seed in Enumerable.Range(0, Argument(0, 200)).Select(k => Argument(1, 0) + (k * Argument(2, 1))))
{
    var drawn = Trial.Draw(seed);
    if (method == SolveMethod.Cells && !CellModel.Takes(drawn.Problem))
        continue;
    var verdict = (drawn with { Problem = drawn.Problem with { Method = method } }).Run();
    verdicts.Add(verdict);
    var (trial, solution, error) = verdict;
    string word = verdict.IsWrong ? "WRONG" : verdict.IsAccepted ? "ok" : "refused";
    Console.WriteLine(
        $"{seed,4} {word,-7} tol {trial.Problem.Tolerance:0.0e0} error/tol {verdict.ErrorOverTolerance,7:0.0e0} error/estimate "
            + $"{error / solution.ErrorEstimate,7:0.0e0} "
        + $"N {solution.Resolution.N,4} M {solution.Resolution.M,4} {solution.SolveSeconds,6:F2} s  {trial.Family}: {trial.Description}. "
        + $"{solution.Limitation}");
}

Console.WriteLine(
    "\n| Family | Problems | Singular | Accepted | Accepted but wrong | Worst error / tolerance | Median seconds "
        + "|\n|---|---|---|---|---|---|---|");
foreach (var group in verdicts.GroupBy(v => v.Trial.Family).Concat(verdicts.GroupBy(_ => "all")))
{
    double worst = group.Where(v => v.IsAccepted).Select(v => v.ErrorOverTolerance).DefaultIfEmpty().Max();
    double median = group.Select(v => v.Solution.SolveSeconds).Order().ElementAt(group.Count() / 2);
    Console.WriteLine(
        $"| {group.Key} | {group.Count()} | {group.Count(v => v.Trial.IsSingular)} | {group.Count(v => v.IsAccepted)} | "
            + $"{group.Count(v => v.IsWrong)} | {worst:F2} | {median:F2} |");
}

return verdicts.Exists(v => v.IsWrong) || verdicts.Count(v => v.IsAccepted) < 0.95 * verdicts.Count ? 1 : 0;
