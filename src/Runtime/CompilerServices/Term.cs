using System.ComponentModel;
using System.Numerics;

namespace FracBem.CompilerServices;

/// <summary>For generated code only. The value of a formula at one place and time.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate double PointKernel(double x, double y, double nx, double ny, double t);

/// <summary>
/// For generated code only. A formula as a graph of operations, from which the runtime bounds it over any box of its variables.
/// Each member is the variable, operator or function of that name in a model.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Term
{
    internal Term(Operation operation, double number, params Term[] operands)
    {
        (Operation, Number, Operands) = (operation, number, operands);
        Variables = operation == Operation.Variable ? (Variables)(1 << (int)number) : Variables.None;
        HasSwitch = IsSwitch;
        foreach (var operand in operands)
            (Variables, HasSwitch, HasPole) = (Variables | operand.Variables, HasSwitch || operand.HasSwitch, HasPole || operand.HasPole);
        HasPole |= (IsReciprocal || operation == Operation.Log) && Has(Variables.Space);
    }

    internal Operation Operation { get; }

    /// <summary>A constant's value, a variable's index, an exponent or an order.</summary>
    internal double Number { get; }

    internal Term[] Operands { get; }

    internal Variables Variables { get; }

    /// <summary>The values of a Caputo derivative.</summary>
    internal PointKernel? Kernel { get; private init; }

    /// <summary>For the depth of a point in a shape: that <c>Shape</c>, whose rim is where the term changes sign.</summary>
    internal object? Outline { get; init; }

    /// <summary>For such a depth: the <c>ILevelFunction</c> that evaluates and bounds it.</summary>
    internal object? Level { get; init; }

    /// <summary>Whether a selection takes its last operand where its argument is 0.</summary>
    internal bool IsStrict => Operation == Operation.Select && Number == 1;

    /// <summary>Whether it jumps or has a kink where its first operand changes sign.</summary>
    internal bool IsSwitch => Operation is Operation.Select or Operation.Max or Operation.Abs or Operation.Atan2;

    internal bool HasSwitch { get; }

    /// <summary>Whether it takes a reciprocal or a logarithm, anywhere, of something that varies in space.</summary>
    internal bool HasPole { get; }

    internal bool IsReciprocal => Operation == Operation.Power && Number < 0;

    /// <summary>Whether its argument may be infinite along a curve while it is not.</summary>
    internal bool IsFunctionOfPole => (IsReciprocal || Operation is >= Operation.Atan2 and not Operation.Caputo) && Operands[0].HasPole;

    /// <summary>Whether it is the far side of one of the <see cref="Leaps"/>.</summary>
    internal bool IsLeap { get; init; }

    internal bool IsConstant => Operation == Operation.Constant;

#pragma warning disable CS1591 // The summary of the class covers them all.
    public static Term X { get; } = Of(Variables.X);
    public static Term Y { get; } = Of(Variables.Y);
    public static Term NormalX { get; } = Of(Variables.NormalX);
    public static Term NormalY { get; } = Of(Variables.NormalY);
    public static Term T { get; } = Of(Variables.Time);
    public static Term U { get; } = Of(Variables.U);
    public static Term Ux { get; } = Of(Variables.Ux);
    public static Term Uy { get; } = Of(Variables.Uy);
    public static Term Uxx { get; } = Of(Variables.Uxx);
    public static Term Uxy { get; } = Of(Variables.Uxy);
    public static Term Uyy { get; } = Of(Variables.Uyy);

    public static implicit operator Term(double value) => new(Operation.Constant, value);

    public static Term operator +(Term a, Term b) => a.IsConstant && b.IsConstant ? a.Number + b.Number : new Term(Operation.Add, 0, a, b);

    public static Term operator *(Term a, Term b)
    {
        if (a.IsConstant && b.IsConstant)
            return a.Number * b.Number;
        if (a.Is(0) || b.Is(1))
            return a;
        if (b.Is(0) || a.Is(1))
            return b;
        return a == b ? Pow(a, 2) : new Term(Operation.Multiply, 0, a, b);
    }

    public static Term operator -(Term a) => -1 * a;

    public static Term operator -(Term a, Term b) => a + -b;

    public static Term operator /(Term a, Term b) => a * Pow(b, -1);

    public static Term Pow(Term a, Term b)
    {
        if (!b.IsConstant)
            return Exp(b * Log(a));

        // A power of a root, or a root of a square, is bounded far more tightly as one power.
        if (a.Operation == Operation.Power && !double.IsInteger(a.Number))
            return Pow(a.Operands[0], a.Number * b.Number);
        if (a.Operation == Operation.Power && double.IsEvenInteger(a.Number) && !double.IsInteger(b.Number))
            return Pow(Abs(a.Operands[0]), a.Number * b.Number);
        if (b.Is(1))
            return a;
        return a.IsConstant || b.Is(0) ? Math.Pow(a.Number, b.Number) : Leaps.Marked(new(Operation.Power, b.Number, a));
    }

    public static Term IfAtLeastZero(Term z, Term yes, Term no) => Select(z, isStrict: false, yes, no);
    public static Term IfPositive(Term z, Term yes, Term no) => Select(z, isStrict: true, yes, no);
    public static Term Step(Term z) => IfAtLeastZero(z, 1, 0);
    public static Term Sign(Term z) => Step(z) - Step(-z);
    public static Term Abs(Term z) => new(Operation.Abs, 0, z);
    public static Term Max(Term a, Term b) => new(Operation.Max, 0, a - b, a, b);
    public static Term Min(Term a, Term b) => -Max(-a, -b);
    public static Term Sqrt(Term z) => Pow(z, 0.5);
    public static Term Log(Term z) => z.IsConstant ? Math.Log(z.Number) : new Term(Operation.Log, 0, z);
    public static Term Log10(Term z) => Log(z) / Math.Log(10);
    public static Term Tan(Term z) => Sin(z) / Cos(z);
    public static Term Acos(Term z) => (Math.PI / 2) - Asin(z);
    public static Term Atan2(Term y, Term x) => new(Operation.Atan2, 0, y, x);
    public static Term Exp(Term z) => new(Operation.Exp, 0, z);
    public static Term Sin(Term z) => new(Operation.Sin, 0, z);
    public static Term Cos(Term z) => new(Operation.Cos, 0, z);
    public static Term Sinh(Term z) => new(Operation.Sinh, 0, z);
    public static Term Cosh(Term z) => new(Operation.Cosh, 0, z);
    public static Term Tanh(Term z) => Leaps.Marked(new(Operation.Tanh, 0, z));
    public static Term Atan(Term z) => Leaps.Marked(new(Operation.Atan, 0, z));
    public static Term Asin(Term z) => new(Operation.Asin, 0, z);
    public static Term Erf(Term z) => Leaps.Marked(new(Operation.Erf, 0, z));
    public static Term Erfc(Term z) => Leaps.Marked(new(Operation.Erfc, 0, z));
    public static Term Gamma(Term z) => new(Operation.Gamma, 0, z);
    public static Term Polygamma(int n, Term z) => new(Operation.Polygamma, n, z);
    public static Term BesselJ(Term order, Term z) => new(Operation.BesselJ, 0, z, order);
    public static Term MittagLeffler(Term a, Term b, Term z) => MittagLefflerDerivative(0, a, b, z);
    public static Term MittagLefflerDerivative(int n, Term a, Term b, Term z) => new(Operation.MittagLeffler, n, z, a, b);
#pragma warning restore CS1591

    /// <summary>The Caputo derivative of a function, with the kernel that evaluates it. It is rough where the function is.</summary>
    public static Term Caputo(double order, Term function, PointKernel kernel) =>
        new(Operation.Caputo, order, function) { Kernel = kernel };

    internal static Term Select(Term z, bool isStrict, Term yes, Term no)
    {
        if (z.IsConstant)
            return z.Number > 0 || (z.Number == 0 && !isStrict) ? yes : no;

        // A factor in space times one in time switches on a fixed curve and at fixed times, though it depends on both.
        bool isSeparable = z is { Operation: Operation.Multiply, Operands: [{ IsConstant: false } first, { IsConstant: false } second] }
            && (first.Variables == Variables.Time) != (second.Variables == Variables.Time);
        if (!isSeparable)
        {
            // A comparison with what is not a number is false, so it also switches where its argument ceases to be one.
            var choice = new Term(Operation.Select, isStrict ? 1 : 0, z, yes, no);
            return Radicands(z).Aggregate(choice, (inner, radicand) => new Term(Operation.Select, 0, radicand, inner, no));
        }

        var (a, b) = (z.Operands[0], z.Operands[1]);
        return IfPositive(a, Select(b, isStrict, yes, no), IfPositive(-a, Select(-b, isStrict, yes, no), isStrict ? no : yes));
    }

    internal bool Is(double number) => IsConstant && Number == number;

    internal bool Has(Variables any) => (Variables & any) != 0;

    /// <summary>What must not be negative for a formula to be a number, outer ones first, but for those that a choice guards.</summary>
    private static IEnumerable<Term> Radicands(Term formula)
    {
        HashSet<Term> seen = [];
        var pending = new Stack<Term>([formula]);
        while (pending.TryPop(out var term))
        {
            if (term.Variables == Variables.None || term.Operation is Operation.Select or Operation.Caputo || !seen.Add(term))
                continue;
            if (term.Operation == Operation.Asin)
                yield return 1 - Pow(term.Operands[0], 2);
            else if (term.Operation == Operation.Log || (term.Operation == Operation.Power && !double.IsInteger(term.Number)))
                yield return term.Operands[0];
            Array.ForEach(term.Operands, pending.Push);
        }
    }

    private static Term Of(Variables variable) => new(Operation.Variable, BitOperations.Log2((uint)variable));
}
