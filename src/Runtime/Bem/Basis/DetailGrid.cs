using System.Numerics;
using FracBem.Features;
using FracBem.Geometry.Plane;

namespace FracBem.Bem.Basis;

/// <summary>Tells whether a cell's nodes are close enough to show the data on every box where it varies narrowly.</summary>
internal sealed class DetailGrid(IReadOnlyList<Detail> details)
{
    private readonly BoxTree? _tree = details.Count == 0 ? null : new BoxTree([.. details.Select(detail => detail.Box)]);

    public bool IsEmpty => _tree is null;

    /// <summary>The worst steps of a rule of these orders, outward and across.</summary>
    public (Gap Radial, Gap Angular) Excess(Cell cell, int radial, int angular, double density)
    {
        List<int> found = [];
        _tree?.Find(cell.Bounds, found);
        if (found.Count == 0)
            return default;

        // The extrema of a Chebyshev polynomial are spaced as Gauss nodes are, and reach the cell's sides.
        var lattice = new Complex[radial + 1, angular + 1];
        for (int i = 0; i <= radial; i++)
        {
            for (int j = 0; j <= angular; j++)
                lattice[i, j] = cell.Map(-Math.Cos(Math.PI * i / radial), -Math.Cos(Math.PI * j / angular)).Position;
        }

        Gap outward = default, across = default;
        for (int k = 0; k < radial * angular; k++)
        {
            var (j, i) = Math.DivRem(k, radial);
            Complex a = lattice[i, j], b = lattice[i + 1, j], c = lattice[i, j + 1], d = lattice[i + 1, j + 1];
            _tree!.Find(Box.Empty.With(a).With(b).With(c).With(d), found);
            foreach (int index in found)
            {
                outward = outward.Worse(density * Steps(b + d - a - c, details[index]), i + 1, radial + 1);
                across = across.Worse(density * Steps(c + d - a - b, details[index]), j + 1, angular + 1);
            }
        }

        return (outward, across);
    }

    private static double Steps(Complex twoSteps, Detail detail) =>
        Math.Max(Math.Abs(twoSteps.Real) / detail.StepX, Math.Abs(twoSteps.Imaginary) / detail.StepY) / 2;
}
