using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Syntax;

namespace FracBem.Dsl.Binding.Expressions;

/// <summary>Binds calls of functions and of differential operators.</summary>
internal sealed class CallBinder(ExpressionBinder binder)
{
    private readonly Algebra _algebra = binder.Algebra;

    public Value Bind(CallSyntax call) => call.Callee.Word switch
    {
        "grad" when Numbers(call, "e", 1) is [var e] => new Pair(Dx(e), Dy(e)),
        "if" => If(call.Expect("a < b, yes, no", 3)),
        "inside" => binder.Inside(call),
        _ => new Scalar(BindNumber(call)),
    };

    private static Op OperationOf(string function) => function == "ln" ? Op.Log : (Op)Enum.Parse(typeof(Op), function, ignoreCase: true);

    private Expr BindNumber(CallSyntax call) => call.Callee.Word switch
    {
        var word when BuiltIns.Unary.Contains(word) => Numbers(call, "z", 1)[0].Apply(OperationOf(word)),
        "atan2" => _algebra.Apply(Op.Atan2, Numbers(call, "y, x", 2)),
        "min" => Numbers(call, "a, b, ...", 2, int.MaxValue).Aggregate((a, b) => _algebra.Apply(Op.Min, a, b)),
        "max" => Numbers(call, "a, b, ...", 2, int.MaxValue).Aggregate((a, b) => _algebra.Apply(Op.Max, a, b)),
        "besselj" => _algebra.Apply(Op.BesselJ, Numbers(call, "n, z", 2)),
        "ml" when Numbers(call, "a, [b,] z", 2, 3) is var parts =>
            _algebra.Apply(Op.MittagLeffler, parts.Length == 3 ? parts : [parts[0], _algebra.One, parts[1]]),
        "dx" => Dx(Numbers(call, "e", 1)[0]),
        "dy" => Dy(Numbers(call, "e", 1)[0]),
        "dt" => HeldDerivatives.Release(Numbers(call, "e", 1)[0]).Derivative(Uses.T),
        "laplace" when Numbers(call, "e", 1) is [var e] => Dx(Dx(e)) + Dy(Dy(e)),
        "div" => Divergence(call.Expect("k * grad(e)", 1)[0]),
        _ => throw binder.Undefined.OfFunction(call),
    };

    private Expr Dx(Expr e) => binder.Along(Uses.X, e);

    private Expr Dy(Expr e) => binder.Along(Uses.Y, e);

    private Expr[] Numbers(CallSyntax call, string usage, int least, int? most = null) =>
        [.. binder.All(call.Expect(usage, least, most), binder.Scalar)];

    private Expr Divergence(ExpressionSyntax argument) => binder.Bind(argument) is Pair flux
        ? Dx(flux.X) + Dy(flux.Y)
        : throw new ModelErrorException(Codes.WrongKind, "`div` needs a vector, such as `k * grad(u)` or `(a * u, b * u)`.", argument.Span);

    private Value If(IReadOnlyList<ExpressionSyntax> arguments) => binder.All(arguments, binder.Bind) switch
    {
        [Condition test, Scalar yes, Scalar no] => new Scalar(test.Choose(yes.Expr, no.Expr)),
        [Condition test, Pair yes, Pair no] => new Pair(test.Choose(yes.X, no.X), test.Choose(yes.Y, no.Y)),
        [Condition, ..] => throw new ModelErrorException(Codes.WrongKind, "The branches of `if` must be two numbers, or two vectors."),
        _ => throw new ModelErrorException(
            Codes.WrongKind,
            "The first argument of `if` is a condition: a comparison with `<`, `<=`, `>` or `>=`, or `inside(shape)`.",
            arguments[0].Span),
    };
}
