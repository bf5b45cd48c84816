using FracBem.Dsl.Emit.Source;
using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Emit;

/// <summary>Writes a formula once more, as the graph of operations from which the runtime bounds it over boxes.</summary>
internal sealed class TermWriter(MethodScope scope)
{
    private const int LongestInline = 72;

    private readonly Dictionary<Expr, int> _uses = [];
    private readonly Dictionary<Expr, Code> _written = [];
    private readonly List<string> _lines = [];

    /// <summary>Adds a local function that builds the graph, and returns the call to it.</summary>
    public string Call(string name, Expr formula)
    {
        if (formula.IsConstant)
            return Constant(formula).Text;
        if (scope.Terms.TryGetValue(formula, out string? known))
            return known;
        CountUses(formula);
        string result = Write(formula).Text, function = scope.Names.Fresh(name + "Bound");
        scope.Functions.Add([.. Lines.Block($"Term {function}()", [.. _lines, $"return {result};"])]);
        return scope.Terms[formula] = function + "()";
    }

    private static bool IsCaputo(Expr e) => e.Op is Op.Quadrature or >= Op.CaputoPower;

    private static bool IsPowerOfTime(Expr e) => e.Op == Op.CaputoPower && e[0].IsConstant && e[1].IsConstant;

    /// <summary>What a node's term is built from, which for a switch or a Caputo derivative differs from its own operands.</summary>
    private static IReadOnlyList<Expr> Parts(Expr e) => e.Op switch
    {
        Op.If when e[0].IsConstant => e.Operands,
        Op.If => e[0].Op switch
        {
            Op.Less or Op.LessOrEqual => [e[0][1] - e[0][0], e[1], e[2]],
            Op.Greater or Op.GreaterOrEqual => [e[0][0] - e[0][1], e[1], e[2]],
            _ => [(e[0][0] - e[0][1]).Apply(Op.Abs), e[1], e[2]],
        },
        _ when IsPowerOfTime(e) => [e.Algebra.Apply(Op.CaputoPower, e[0], e[1], e.Algebra.One) * e[2].Pow(e[1] - e[0])],
        Op.CaputoPower => [e[2].Pow(e[1])],
        Op.CaputoExp => [(e[1] * e[2]).Apply(Op.Exp)],
        Op.CaputoSin => [((e[1] * e[3]) + e[2]).Apply(Op.Sin)],
        Op.CaputoMittagLeffler => [e[5].Pow(e[1]) * e.Algebra.Apply(Op.MittagLeffler, e[2], e[3], e[4] * e[5].Pow(e[2]))],
        Op.Quadrature => [e[CaputoQuadrature.FirstDerivative].Substitute(Uses.S, e[1])],
        _ => e.Operands,
    };

    private void CountUses(Expr e)
    {
        _uses[e] = _uses.TryGetValue(e, out int count) ? count + 1 : 1;
        foreach (var part in count > 0 || e.IsConstant ? [] : Parts(e))
            CountUses(part);
    }

    private Code Constant(Expr e) => new FormulaWriter(scope, e).Constant(e);

    private Code Write(Expr e)
    {
        if (e.IsConstant)
            return Constant(e);
        if (e.Op == Op.Symbol)
            return new($"Term.{(e.OwnUse == Uses.S ? Uses.T : e.OwnUse)}");
        if (e.Op == Op.Depth)
            return new($"{scope.Inclusions[(int)e[0].Value]}.Depth");
        if (_written.TryGetValue(e, out var known))
            return known;
        var code = Spell(e, [.. Parts(e).Select(Write)]);
        if (!scope.IsLet(e) && _uses[e] == 1 && code.Text.Length <= LongestInline)
            return code;
        _lines.Add($"Term {scope.NameOf(e)} = {code.Text};");
        return _written[e] = new(scope.NameOf(e));
    }

    private Code Spell(Expr e, Code[] parts)
    {
        Code Call(string method, params IEnumerable<string> arguments) => new($"Term.{method}({string.Join(", ", arguments)})");
        var texts = parts.Select(part => part.Text).ToList();
        return e.Op switch
        {
            >= Op.Negate and <= Op.Divide => Operations.Spell(e, parts),
            Op.Power => Call("Pow", texts),
            Op.If when e[0].IsConstant => Operations.Spell(e, [parts[0], new($"(Term)({texts[1]})"), parts[2]]),
            Op.If => Call(e[0].Op is Op.LessOrEqual or Op.GreaterOrEqual ? "IfAtLeastZero" : "IfPositive", texts),
            _ when IsPowerOfTime(e) => parts[0],
            _ when IsCaputo(e) => Call("Caputo", e[0].IsConstant ? Constant(e[0]).Text : "1.0", texts[0], new KernelWriter(scope).Point(e)),
            Op.Polygamma or Op.MittagLefflerDerivative => Call(e.Op.ToString(), [CSharp.Literal((int)e[0].Value), .. texts.Skip(1)]),
            _ => Call(e.Op.ToString(), texts),
        };
    }
}
