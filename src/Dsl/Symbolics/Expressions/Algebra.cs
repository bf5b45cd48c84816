using FracBem.Dsl.Diagnostics;

namespace FracBem.Dsl.Symbolics.Expressions;

/// <summary>Makes and owns the expressions of one compilation, and bounds the work done on them.</summary>
internal sealed class Algebra(CancellationToken cancellation = default)
{
    private readonly Dictionary<Key, Expr> _nodes = [];
    private int _steps;
    private int _uncountedNodes;

    /// <summary>A value that each param is likely to take.</summary>
    public Dictionary<Expr, double> TypicalValues { get; } = [];

    public Expr Zero => Number(0);

    public Expr One => Number(1);

    public Expr Pi => Node(Op.Pi, 0);

    public Expr T => Symbol(Uses.T);

    public Expr Number(double value) => Node(Op.Number, value == 0 ? 0 : value);

    public Expr Symbol(Uses symbol) => Node(Op.Symbol, (int)symbol);

    public Expr Parameter(int index, double typicalValue)
    {
        var parameter = Node(Op.Parameter, index);
        TypicalValues[parameter] = typicalValue;
        return parameter;
    }

    public Expr Impulse(Expr argument, double derivatives = 0) => Node(Op.Impulse, derivatives, argument);

    /// <summary>An operation on operands, simplified.</summary>
    public Expr Apply(Op op, params Expr[] operands) => op switch
    {
        Op.Negate => -operands[0],
        Op.Add => operands[0] + operands[1],
        Op.Subtract => operands[0] - operands[1],
        Op.Multiply => operands[0] * operands[1],
        Op.Divide => operands[0] / operands[1],
        Op.Power => operands[0].Pow(operands[1]),
        Op.If => Simplifier.If(operands[0], operands[1], operands[2]),
        Op.Caputo when !operands[1].Has(Uses.T) => Zero,
        Op.Sin or Op.Sqrt when operands[0].IsZero => Zero,
        Op.Cos or Op.Exp when operands[0].IsZero => One,
        Op.Min or Op.Max when operands[0].IsNumber && operands[1].IsNumber =>
            (operands[0].Value < operands[1].Value) == (op == Op.Min) ? operands[0] : operands[1],
        _ => Node(op, 0, operands),
    };

    public Expr If(Expr condition, Expr yes, Expr no) => Apply(Op.If, condition, yes, no);

    public Expr Sum(IEnumerable<Expr> terms) => terms.Aggregate(Zero, (sum, term) => sum + term);

    /// <summary>The node itself, with no simplification.</summary>
    public Expr Node(Op op, double value, params Expr[] operands)
    {
        Step();
        var key =
            new Key(op, value, op is Op.Add or Op.Multiply && operands[0].Id > operands[1].Id ? [operands[1], operands[0]] : operands);
        if (_nodes.TryGetValue(key, out var known))
            return known;

        var node = new Expr(this, _nodes.Count, op, value, operands);
        if (_nodes.Count - _uncountedNodes == CompilerLimits.Nodes)
            throw new LimitException("With its lets and derivatives written out, the model has too many operations", CompilerLimits.Nodes);
        if (node.Depth > CompilerLimits.Depth)
            throw new LimitException("With its lets and derivatives written out, this chains too many operations", CompilerLimits.Depth);
        _nodes.Add(key, node);
        return node;
    }

    /// <summary>Does optional work within limits of its own, so that it cannot make a model too large. Null if it exceeds them.</summary>
    public T? OnOwnBudget<T>(Func<T?> work)
        where T : class
    {
        var (steps, counted) = (_steps, _nodes.Count - _uncountedNodes);
        (_steps, _uncountedNodes) = (0, _nodes.Count);
        try
        {
            return work();
        }
        catch (LimitException)
        {
            return null;
        }
        finally
        {
            (_steps, _uncountedNodes) = (steps, _nodes.Count - counted);
        }
    }

    /// <summary>Counts work. Every walk over an expression calls it for each node.</summary>
    public void Step(int units = 1)
    {
        cancellation.ThrowIfCancellationRequested();
        _steps += units;
        if (_steps > CompilerLimits.AlgebraSteps)
            throw new LimitException("The model takes too many steps of algebra", CompilerLimits.AlgebraSteps);
    }

    private sealed class Key(Op op, double value, Expr[] operands)
    {
        private readonly Op _op = op;
        private readonly double _value = value;
        private readonly Expr[] _operands = operands;

        public override bool Equals(object? obj) =>
            obj is Key other && _op == other._op && _value.Equals(other._value) && _operands.SequenceEqual(other._operands);

        public override int GetHashCode()
        {
            int hash = _value.GetHashCode() ^ (int)_op;
            foreach (var operand in _operands)
                hash = unchecked((hash * -1521134295) + operand.Id);
            return hash;
        }
    }
}
