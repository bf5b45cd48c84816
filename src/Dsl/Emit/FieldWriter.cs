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

    public string Field(string name, Expr value) => Field(name, new Formula(value, []));

    public string Field(string name, Formula formula)
    {
        if (formula.IsAbsent)
            return "Field.Zero";
        if (formula.Value.IsConstant && formula.Triggers.Count == 0)
            return $"Field.Constant({Constant(formula.Value)})";

        if (!_kernels.TryGetValue(formula.Value, out string? kernel))
            _kernels[formula.Value] = kernel = new KernelWriter(scope).Field(name, formula.Value);
        string triggers = formula.Triggers.Count == 0 ? "" : ", " + Triggers(formula.Triggers);
        return $"new Field({kernel}, {Dependence(formula)}{triggers})";
    }

    public string Triggers(IEnumerable<Trigger> triggers) => $"[{string.Join(", ", triggers.Select(Declare))}]";

    private static string Dependence(Formula formula) =>
        (formula.Expressions.Any(e => e.Has(Uses.Space)), formula.Value.Has(Uses.T | Uses.S)) switch
        {
            (true, true) => "Dependence.Space | Dependence.Time",
            (true, false) => "Dependence.Space",
            _ => "Dependence.Time",
        };

    private string Declare(Trigger trigger)
    {
        if (_triggers.TryGetValue(trigger, out string? known))
            return known;

        string name = scope.Names.Numbered(trigger.Kind.ToString().ToLowerInvariant());
        TriggerLines.Add($"Trigger {name} = new(TriggerKind.{trigger.Kind}, {Field(CSharp.PascalCase(name), trigger.Argument)});");
        return _triggers[trigger] = name;
    }
}
