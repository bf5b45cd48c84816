using FracBem.Features;
using FracBem.Modeling;

namespace FracBem.Solving;

internal sealed class MethodChoice(Problem problem, ModelFeatures features, Sample[] reported)
{
    public SolveMethod First { get; } = problem.Method == SolveMethod.Cells && features is not null && reported is not null ? SolveMethod.Cells : SolveMethod.Boundary;
}
