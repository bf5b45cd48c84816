using System.Numerics;
using FracBem.Geometry.Plane;
using FracBem.LinearAlgebra;
using FracBem.Modeling;

namespace FracBem.Sampling;

/// <summary>The equation's coefficients at one place, with any varying terms linearised about the initial value. A rough guide.</summary>
internal sealed class LocalEquation
{
    private readonly Problem _problem;
    private readonly Frame _frame;
    private readonly Point _place;
    private readonly double[] _of;

    public LocalEquation(Problem problem, Frame frame, Point place)
    {
        var (equation, (x, y)) = (problem.Equation, place);
        Field[] fields = [equation.U, equation.Ux, equation.Uy, equation.Uxx, equation.Uxy, equation.Uyy];
        Matrix state = new(1, fields.Length), partials = new(1, fields.Length);
        state[0, 0] = equation.Varying is null ? 0 : problem.Initial[0].Value.At(x, y, 0);
        equation.Varying?.Kernel(new Points([x], [y]), problem.EndTime / 2, Jets.Of(state), new double[1], Jets.Of(partials));
        (_problem, _frame, _place, _of) = (problem, frame, place, [.. fields.Select((field, k) => field.At(x, y, 0) + partials[0, k])]);
    }

    /// <summary>The coefficients of u_xx, u_xy and u_yy.</summary>
    public (double Xx, double Xy, double Yy) Diffusion => (_of[3], _of[4], _of[5]);

    /// <summary>The diffusion along a unit vector of the frame, in the frame's lengths.</summary>
    public double DiffusionAlong(Complex direction) =>
        Gradient(direction) is var (x, y) ? (_of[3] * x * x) + (_of[4] * x * y) + (_of[5] * y * y) : 0;

    /// <summary>The speed at which drift carries u along such a vector.</summary>
    public double SpeedAlong(Complex direction) => Gradient(direction) is var (x, y) ? -((_of[1] * x) + (_of[2] * y)) : 0;

    /// <summary>The size of the reaction, and of the time derivatives for a change within some time.</summary>
    public double RateWithin(double time) => Math.Abs(_of[0])
        + _problem.Equation.TimeTerms.Sum(term => Math.Abs(term.Weight.At(_place.X, _place.Y, 0)) * Math.Pow(time, -term.Order));

    private (double X, double Y) Gradient(Complex direction) =>
        (Planar.Dot(direction, _frame.VectorToFrame(Complex.One)), Planar.Dot(direction, _frame.VectorToFrame(Complex.ImaginaryOne)));
}
