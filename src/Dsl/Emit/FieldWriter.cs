using FracBem.Dsl.Emit.Source;
using FracBem.Dsl.Symbolics;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Emit;

/// <summary>
/// Writes the expressions that build fields and triggers. Equal formulas share one function, and equal triggers one object.
/// </summary>
internal sealed class FieldWriter(MethodScope scope)
{
    private readonly Dictionary<Expr, string> _kernels = [];
    private readonly Dictionary<Trigger, string> _triggers = [];

    /// <summary>The declarations of the triggers, which follow the constants.</summary>
    public List<string> TriggerLines { get; } = [];

    public string Constant(Expr value) => new FormulaWriter(scope, value).Uniform(value);

    /// <summary>A formula that is only ever evaluated at points.</summary>
    public string Field(string name, Expr value) => Unbounded(name, new Formula(value, []));

    /// <summary>A formula of the problem, with its bound.</summary>
    public string Field(string name, Formula formula) =>
        Unbounded(name, formula) + (IsPlainConstant(formula) ? "" : $".BoundedBy({new TermWriter(scope).Call(name, formula.Value)})");

    public string Triggers(IEnumerable<Trigger> triggers) => $"[{string.Join(", ", triggers.Select(Declare))}]";

    private static string Dependence(Formula formula) =>
        (formula.Expressions.Any(e => e.Has(Uses.Space)), formula.Value.Has(Uses.T | Uses.S)) switch
        {
            (true, true) => "Dependence.Space | Dependence.Time",
            (true, false) => "Dependence.Space",
            _ => "Dependence.Time",
        };

    private static bool IsPlainConstant(Formula formula) => formula.Value.IsConstant && formula.Triggers.Count == 0;

    private string Unbounded(string name, Formula formula)
    {
        if (IsPlainConstant(formula))
            return formula.IsAbsent ? "Field.Zero" : $"Field.Constant({Constant(formula.Value)})";
        if (!_kernels.TryGetValue(formula.Value, out string? kernel))
            _kernels[formula.Value] = kernel = new KernelWriter(scope).Field(name, formula.Value);
        string triggers = formula.Triggers.Count == 0 ? "" : ", " + Triggers(formula.Triggers);
        return $"new Field({kernel}, {Dependence(formula)}{triggers})";
    }

    private string Declare(Trigger trigger)
    {
        if (_triggers.TryGetValue(trigger, out string? known))
            return known;

        string name = scope.Names.Numbered(trigger.Kind.ToString().ToLowerInvariant());
        string argument = trigger.Kind == TriggerKind.Impulse
            ? Field(CSharp.PascalCase(name), new Formula(trigger.Argument, []))
            : Field(CSharp.PascalCase(name), trigger.Argument);
        TriggerLines.Add($"Trigger {name} = new(TriggerKind.{trigger.Kind}, {argument});");
        return _triggers[trigger] = name;
    }
}
