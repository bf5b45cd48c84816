using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Binding.Expressions;

/// <summary>The check on orders that are known now. The runtime checks those that depend on params.</summary>
internal static class OrderRange
{
    public static void Check(Expr order, TextSpan span)
    {
        if (Evaluator.Constant(order) is { } value and not (> 0 and <= Calculus.HighestOrder))
        {
            throw new ModelErrorException(
                Codes.OrderOutOfRange, $"The order {Phrases.Number(value)} is outside (0, {Calculus.HighestOrder}].", span);
        }
    }
}
