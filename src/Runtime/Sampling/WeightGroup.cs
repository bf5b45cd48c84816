using FracBem.LinearAlgebra;
using FracBem.Modeling;
using FracBem.Time.Systems;

namespace FracBem.Sampling;

/// <summary>The time terms whose weights are multiples of one function.</summary>
/// <param name="Weight">That function at the quadrature points, at most 1 in size.</param>
/// <param name="Members">Each term's place in the equation, and its multiple.</param>
internal sealed record WeightGroup(double[] Weight, List<(int Term, double Multiple)> Members)
{
    public bool IsUniform { get; } = Weight.AsSpan().IndexOfAnyExcept(1.0) < 0;

    /// <summary>The weight with the sign that it has in the first term.</summary>
    public double[] SignedWeight => Array.ConvertAll(Weight, weight => weight * Math.Sign(Members[0].Multiple));

    public OrderTerm[] Terms(Equation equation) => [.. Members.Select(m => new OrderTerm(equation.TimeTerms[m.Term].Order, m.Multiple))];

    /// <summary>Adds a term to the group of its weight, or to a new one.</summary>
    public static void Join(List<WeightGroup> groups, int term, double[] weight)
    {
        double size = Vectors.MaxAbs(weight);
        if (size == 0)
            return;
        double multiple = weight[Array.FindIndex(weight, w => Math.Abs(w) == size)];
        double[] shape = Array.ConvertAll(weight, w => w / multiple);
        var group = groups.Find(g => Enumerable.Range(0, shape.Length).All(i => Math.Abs(g.Weight[i] - shape[i]) <= 1e-14));
        if (group is null)
            groups.Add(group = new WeightGroup(shape, []));
        group.Members.Add((term, multiple));
    }
}
