using FracBem.Dsl.Emit.Source;
using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Emit;

/// <summary>
/// Writes expressions as straight-line code. A subexpression gets a local if it is used twice, was named by a let,
/// or changes less often than what uses it; the local goes in the outermost stage that can compute it.
/// </summary>
internal sealed class FormulaWriter
{
    private const int LongestInline = 72;

    private readonly MethodScope _scope;
    private readonly Dictionary<Expr, int> _uses = [];

    public FormulaWriter(MethodScope scope, params IEnumerable<Expr> roots)
    {
        _scope = scope;
        foreach (var root in roots)
            CountUses(root);
    }

    public Stage PerTime { get; } = new();

    public Stage PerPoint { get; } = new();

    /// <summary>The code of a root, for use once for each point.</summary>
    public string AtPoint(Expr root) => Write(root, PerPoint).Text;

    /// <summary>The code of a root that is the same at all points, for use where it is computed.</summary>
    public string Uniform(Expr root) => Write(root, root.IsConstant ? _scope.Constants : PerTime).Text;

    public Code Constant(Expr root) => Write(root, _scope.Constants);

    public static string NameOf(Uses symbol) => symbol switch
    {
        Uses.NormalX => "nx",
        Uses.NormalY => "ny",
        _ => symbol.ToString().ToLowerInvariant(),
    };

    // An integrand is a function of its own, so its parts are not this formula's.
    private static IEnumerable<Expr> OperandsOf(Expr e) =>
        e.Op == Op.Quadrature ? [e[0], e[1], .. e.Operands.Skip(CaputoQuadrature.FirstBreak)] : e.Operands;

    // The C# compiler folds these.
    private static bool IsLiteral(Expr e) =>
        e.Uses == Uses.None && e.Depth <= 3 && e.Op is <= Op.Pi or (>= Op.Negate and <= Op.Divide) && e.Operands.All(IsLiteral);

    private void CountUses(Expr e)
    {
        e.Algebra.Step();
        _uses[e] = _uses.TryGetValue(e, out int count) ? count + 1 : 1;
        if (count > 0 || _scope.Constants.Declared.Contains(e))
            return;
        foreach (var operand in OperandsOf(e))
            CountUses(operand);
        if (Operations.RepeatsOperand(e))
            _uses[e[0]]++;
    }

    private Code Write(Expr e, Stage user)
    {
        if (e.Operands.Count == 0)
            return Leaf(e);

        var stage = e.IsConstant ? _scope.Constants : e.Has(Uses.Space | Uses.Unknown) ? PerPoint : PerTime;
        if (stage.Declared.Contains(e))
            return new(_scope.NameOf(e));

        _scope.CountOperation();
        Code[] operands = [.. OperandsOf(e).Select(operand => Write(operand, stage))];
        var code = e.Op switch
        {
            Op.Quadrature => Quadrature(e, operands),
            Op.Depth => new($"{_scope.Inclusions[(int)e[0].Value]}.Side(x, y)"),
            _ => Operations.Spell(e, operands),
        };
        if (!_scope.IsLet(e) && (IsLiteral(e) || (stage == user && _uses[e] == 1 && code.Text.Length <= LongestInline)))
            return code;

        stage.Declared.Add(e);
        stage.Lines.Add($"{(code.Precedence == Precedence.Comparison ? "bool" : "double")} {_scope.NameOf(e)} = {code.Text};");
        return new(_scope.NameOf(e));
    }

    private Code Leaf(Expr e) => new(e.Op switch
    {
        Op.Number => CSharp.Literal(e.Value),
        Op.Pi => "Math.PI",
        Op.Parameter => _scope.NameOf(e),
        _ => NameOf(e.OwnUse),
    });

    private Code Quadrature(Expr e, Code[] operands)
    {
        string place = string.Concat(KernelWriter.PointSymbols(e).Select(symbol => ", " + NameOf(symbol)));
        string integrand = $"(derivative, s) => {new KernelWriter(_scope).Integrand(e)}(derivative, s{place})";
        string breaks = string.Join(", ", operands.Skip(2).Select(time => time.Text));
        return new($"Special.Caputo({operands[0].Text}, {operands[1].Text}, {integrand}, [{breaks}])");
    }
}
