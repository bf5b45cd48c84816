using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Emit.Source;
using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Equations;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Emit;

/// <summary>Adds the local functions that the runtime calls. Each method returns the function's name.</summary>
internal sealed class KernelWriter(MethodScope scope)
{
    private static readonly Uses[] PerPointSymbols = [Uses.X, Uses.Y, Uses.NormalX, Uses.NormalY, .. Calculus.Jet];

    public static IEnumerable<Uses> PointSymbols(params IReadOnlyList<Expr> expressions) =>
        PerPointSymbols.Where(symbol => expressions.Any(e => e.Has(symbol)));

    public string Field(string name, Expr value)
    {
        var writer = new FormulaWriter(scope, value);
        string code = value.Has(Uses.Space) ? writer.AtPoint(value) : writer.Uniform(value);
        IEnumerable<string> fill = value.Has(Uses.Space) ? Loop(writer, [value], [$"values[i] = {code};"]) : [$"values.Fill({code});"];
        return Add(
            name, $"(in Points points, double {(value.Has(Uses.S) ? "s" : "t")}, Span<double> values)", [.. writer.PerTime.Lines, .. fill]);
    }

    /// <summary>A formula at one place and time.</summary>
    public string Point(Expr value)
    {
        var writer = new FormulaWriter(scope, value);
        string code = value.Has(Uses.Space) ? writer.AtPoint(value) : writer.Uniform(value);
        string[] body = [.. writer.PerTime.Lines, .. writer.PerPoint.Lines, $"return {code};"];
        return Add("Memory", "(double x, double y, double nx, double ny, double t)", body, returns: "double");
    }

    public string Varying(VaryingTerms terms)
    {
        Expr[] roots = [terms.Sum.Value, .. terms.Partials];
        var writer = new FormulaWriter(scope, roots);
        string[] stores =
        [
            $"values[i] = {writer.AtPoint(terms.Sum.Value)};",
            .. Calculus.Jet.Select((symbol, k) => (symbol, k))
                .Where(entry => terms.Sum.Value.Has(entry.symbol))
                .Select(entry => $"partials.{entry.symbol}[i] = {writer.AtPoint(terms.Partials[entry.k])};"),
        ];
        const string Parameters = "(in Points points, double t, in Jet state, Span<double> values, in Jet partials)";
        return Add("VaryingPart", Parameters, [.. writer.PerTime.Lines, .. Loop(writer, roots, stores)]);
    }

    public string Curve(BoundCurve curve)
    {
        Expr[] roots = [curve.Position.X, curve.Position.Y, curve.Tangent.X, curve.Tangent.Y];
        var writer = new FormulaWriter(scope, roots);
        string[] parts = [.. roots.Select(root => root.IsConstant ? writer.AtPoint(root) : writer.Uniform(root))];
        string result = $"return (new Point({parts[0]}, {parts[1]}), new Point({parts[2]}, {parts[3]}));";
        return Add("Curve", "(double s)", [.. writer.PerTime.Lines, result], returns: "(Point Position, Point Tangent)");
    }

    /// <summary>The derivatives, at the past time s, of what a quadrature differentiates.</summary>
    public string Integrand(Expr quadrature)
    {
        if (scope.Integrands.TryGetValue(quadrature, out string? known))
            return known;

        var cases = new List<string>();
        for (int k = 0; k <= Calculus.HighestOrder; k++)
        {
            var derivative = quadrature[CaputoQuadrature.FirstDerivative + k];
            var writer = new FormulaWriter(scope, derivative);
            string code = derivative.Has(Uses.Space) || derivative.IsConstant ? writer.AtPoint(derivative) : writer.Uniform(derivative);
            string[] body = [.. writer.PerTime.Lines, .. writer.PerPoint.Lines, $"return {code};"];
            cases.AddRange([.. Lines.Block($"if (derivative == {CSharp.Literal(k)})", body), ""]);
        }

        string place = string.Concat(PointSymbols(quadrature).Select(symbol => ", double " + FormulaWriter.NameOf(symbol)));
        return scope.Integrands[quadrature] =
            Add("Integrand", $"(int derivative, double s{place})", [.. cases, "return double.NaN;"], returns: "double");
    }

    private static IEnumerable<string> Loop(FormulaWriter writer, IReadOnlyList<Expr> roots, IEnumerable<string> stores)
    {
        var loads = PointSymbols(roots)
            .Select(symbol => $"{FormulaWriter.NameOf(symbol)} = {((symbol & Uses.Space) != 0 ? "points" : "state")}.{symbol}[i]")
            .ToList();
        IEnumerable<string> declaration = loads.Count == 0 ? [] : [$"double {string.Join(", ", loads)};"];
        return Lines.Block("for (int i = 0; i < points.X.Length; i++)", [.. declaration, .. writer.PerPoint.Lines, .. stores]);
    }

    private string Add(string wanted, string parameters, IEnumerable<string> body, string returns = "void")
    {
        string name = scope.Names.Fresh(wanted);
        scope.Functions.Add([.. Lines.Block($"{returns} {name}{parameters}", body)]);
        return name;
    }
}
