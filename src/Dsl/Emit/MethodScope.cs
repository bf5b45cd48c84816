using FracBem.Dsl.Binding.Bound;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Emit.Source;
using FracBem.Dsl.Symbolics.Expressions;

namespace FracBem.Dsl.Emit;

/// <summary>What the formulas of the emitted <c>Describe</c> method share: its names, its constants and its local functions.</summary>
internal sealed class MethodScope
{
    private readonly IReadOnlyDictionary<Expr, string> _lets;
    private readonly Dictionary<Expr, string> _localNames = [];
    private int _operations;
    private bool _isCounting = true;

    public MethodScope(BoundModel model)
    {
        _lets = model.LetNames;
        foreach (var parameter in model.Parameters)
            _localNames[parameter.Symbol] = Names.FromModel(parameter.Name);
        Inclusions = [.. model.Inclusions.Select(_ => Names.Numbered("inclusion"))];
    }

    public LocalNames Names { get; } = new();

    /// <summary>The local that holds each of the model's inclusions.</summary>
    public IReadOnlyList<string> Inclusions { get; }

    /// <summary>The values that depend on the params alone, computed once at the top of the method.</summary>
    public Stage Constants { get; } = new();

    public List<IReadOnlyList<string>> Functions { get; } = [];

    /// <summary>The local function that each Caputo quadrature integrates.</summary>
    public Dictionary<Expr, string> Integrands { get; } = [];

    /// <summary>The call that builds the graph of each formula.</summary>
    public Dictionary<Expr, string> Terms { get; } = [];

    public bool IsLet(Expr e) => _lets.ContainsKey(e);

    /// <summary>An expression has the same name in every function that computes it.</summary>
    public string NameOf(Expr e)
    {
        if (!_localNames.TryGetValue(e, out string? name))
            _localNames[e] = name = _lets.TryGetValue(e, out string? let) ? Names.FromModel(let) : Names.Numbered(e.IsConstant ? "c" : "v");
        return name;
    }

    /// <summary>Writes a second form of what is already written, which does not count against the model.</summary>
    public T Uncounted<T>(Func<T> write)
    {
        _isCounting = false;
        var written = write();
        _isCounting = true;
        return written;
    }

    public void CountOperation()
    {
        if (_isCounting && ++_operations > CompilerLimits.EmittedOperations)
        {
            throw new LimitException(
                "With their lets and derivatives written out, the formulas have too many operations", CompilerLimits.EmittedOperations);
        }
    }
}

/// <summary>The declarations that run at one rate: once, once for each time, or once for each point.</summary>
internal sealed class Stage
{
    public List<string> Lines { get; } = [];

    public HashSet<Expr> Declared { get; } = [];
}
