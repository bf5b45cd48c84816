using System.ComponentModel;
using FracBem.Modeling;

namespace FracBem.CompilerServices;

/// <summary>For generated code only. Gives a compiled formula the graph from which it is bounded.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class BoundedFormulas
{
    /// <summary>A formula in x, y and t.</summary>
    public static Field BoundedBy(this Field field, Term formula) => field.With(formula);

    /// <summary>The terms that are nonlinear or have coefficients that depend on t.</summary>
    public static VaryingTerms BoundedBy(this VaryingTerms terms, Term formula) => terms with { Formula = formula };

    /// <summary>A curve, whose coordinates take the parameter in place of t.</summary>
    public static ParametricCurve BoundedBy(this ParametricCurve curve, Term x, Term y) => curve with { Coordinates = [x, y] };
}
