using FracBem.Study;

namespace FracBem.Tests.Adaptivity;

/// <summary>The first problems of the study in tools/Study, one of each family and more of the commoner ones.</summary>
public class RandomStudyTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 11)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_problem_is_solved_within_its_tolerance(int seed)
    {
        var verdict = Trial.Draw(seed).Run();

        Assert.True(verdict.IsAccepted, verdict.Solution.Limitation);
        Assert.InRange(verdict.ErrorOverTolerance, 0, 1);
    }
}
