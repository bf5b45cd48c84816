using System.Numerics;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;
using FracBem.LinearAlgebra.Sparse;
using FracBem.Time.Systems;

namespace FracBem.Cells.Forms;

/// <summary>
/// A sparse pencil. Its solver only preconditions: it is a short polynomial in the inverse of <c>stiffness + shift mass</c>, for one
/// real shift near the time matrix, and so needs one factorisation where an exact solve would need a complex one for each eigenvalue.
/// </summary>
internal sealed class CellPencil : Pencil
{
    /// <summary>Shifts are powers of this, so that windows of like length share a factorisation.</summary>
    private const double Ladder = 2.5;

    /// <summary>The polynomial ends at the first term below this part of the largest. Waves need many terms, and diffusion three.</summary>
    private const double LastTerm = 0.03;

    private const int MostTerms = 24, KeptFactors = 2;

    private readonly CellMatrix _mass, _stiffness;
    private readonly List<(int Rung, FrontalLu Factors)> _kept = [];

    public CellPencil(CellMatrix mass, CellMatrix stiffness)
    {
        (_mass, _stiffness) = (mass, stiffness);
        (double Rate, double Angle)[] probes = [Probe(z => z.Real), Probe(z => z.Imaginary)];
        SlowRate = probes.Select(probe => probe.Rate).Where(rate => rate > 0).DefaultIfEmpty().Min();
        Angle = stiffness.IsSymmetric ? 0 : probes.Max(probe => probe.Angle);
    }

    public override double SlowRate { get; }

    public override double FastRate
    {
        get
        {
            // The diagonal understates the fastest mode of a cell by about this much.
            const double Margin = 30;
            var ratios = _stiffness.Diagonals.Zip(_mass.Diagonals, (k, m) => Math.Abs(k[^1] / m[^1]));
            return Margin * ratios.Where(double.IsFinite).DefaultIfEmpty().Max();
        }
    }

    public override double Angle { get; }

    public override bool IsPositive(double shift) => _stiffness.IsPositive(shift, _mass);

    public override PencilSolver Factor(double leastRate) => timeMatrix =>
    {
        var sizes = Array.ConvertAll(Eigenvalues.Of(timeMatrix.Clone()), value => value.Magnitude);
        int rung = (int)Math.Round(Math.Log(Math.Sqrt(sizes.Min()) * Math.Sqrt(sizes.Max()), Ladder));
        var (factors, shift) = (FactorsAt(rung), Math.Pow(Ladder, rung));
        var terms = Series(timeMatrix, shift);
        return force => Solve(factors, shift, terms, force);
    };

    // With S = shift (stiffness + shift mass)^-1 mass, whose eigenvalues m lie in [0, 1] for diffusion, the equation is
    // X + S X (P' / shift - 1) = G. These are the Chebyshev coefficients in m of the inverse of 1 + m (P' / shift - 1).
    private static Matrix[] Series(Matrix timeMatrix, double shift)
    {
        const int Nodes = MostTerms + 8;
        int size = timeMatrix.Rows;
        Matrix[] terms = [.. Enumerable.Range(0, MostTerms).Select(_ => new Matrix(size, size))];
        var transposed = timeMatrix.Transposed();
        for (int q = 0; q < Nodes; q++)
        {
            double angle = Math.PI * (q + 0.5) / Nodes, m = (1 + Math.Cos(angle)) / 2;
            Matrix matrix = Matrix.Identity(size), inverse = Matrix.Identity(size);
            Vectors.Scale(1 - m, matrix.Data);
            Vectors.AddScaled(m / shift, transposed.Data, matrix.Data);
            Lu.Factor(matrix).Solve(inverse);
            for (int k = 0; k < terms.Length; k++)
                Vectors.AddScaled((k == 0 ? 1.0 : 2) * Math.Cos(k * angle) / Nodes, inverse.Data, terms[k].Data);
        }
        double least = LastTerm * Vectors.MaxAbs(terms[0].Data);
        return [.. terms.TakeWhile((term, k) => k == 0 || Vectors.MaxAbs(term.Data) > least)];
    }

    private FrontalLu FactorsAt(int rung)
    {
        lock (_kept)
        {
            int index = _kept.FindIndex(entry => entry.Rung == rung);
            var entry = index >= 0 ? _kept[index] : (rung, _stiffness.Factor(Math.Pow(Ladder, rung), _mass));
            _kept.Remove(entry);
            _kept.Insert(0, entry);
            _kept.RemoveRange(Math.Min(KeptFactors, _kept.Count), Math.Max(0, _kept.Count - KeptFactors));
            return entry.Item2;
        }
    }

    private void Solve(FrontalLu factors, double shift, Matrix[] terms, Matrix force)
    {
        int columns = force.Columns;
        using var scratch = Scratch.Rent(force.Rows, 3 * columns);
        Matrix before = scratch.Matrix.ColumnRange(0, columns), latest = scratch.Matrix.ColumnRange(columns, columns);
        var next = scratch.Matrix.ColumnRange(2 * columns, columns);
        force.CopyTo(latest);
        factors.Solve(latest);
        Dense.Multiply(latest, terms[0], force);
        for (int k = 1; k < terms.Length; k++)
        {
            double twice = k == 1 ? 1 : 2;
            next.Clear();
            _mass.AddSquareProduct(2 * twice * shift, latest, next);
            factors.Solve(next);
            Blocks.AddScaled(-twice, latest, next);
            if (k > 1)
                Blocks.AddScaled(-1, before, next);
            (before, latest, next) = (latest, next, before);
            Dense.Multiply(latest, terms[k], force, beta: 1);
        }
    }

    /// <summary>The rate of a coordinate, which is about as smooth as the slowest modes, and how far drift turns that rate.</summary>
    private (double Rate, double Angle) Probe(Func<Complex, double> coordinate)
    {
        var basis = _stiffness.Basis;
        double stiff = 0, heavy = 0, whole = 0, skew = 0, centre = coordinate(basis.Mesh.Region.Bounds.Centre);
        for (int cell = 0; cell < basis.Cells.Count; cell++)
        {
            var (k, m, middle) = (_stiffness.Blocks[cell], _mass.Blocks[cell], basis.Cells[cell].At(basis.Mesh, 0.5, 0.5));
            ReadOnlySpan<(int Mode, double Value)> modes =
                [(0, coordinate(middle.Place) - centre), (1, coordinate(middle.AlongXi) / 2),
                    (basis.Links[cell].Across, coordinate(middle.AlongEta) / 2)];
            double energy = 0, drift = 0;
            foreach (var (i, left) in modes)
            {
                foreach (var (j, right) in modes)
                    (energy, heavy) = (energy + (left * k[i, j] * right), heavy + (left * m[i, j] * right));
                drift += left * (k[0, i] - k[i, 0]) / 2;
            }
            (stiff, whole, skew) = (stiff + Math.Abs(energy), whole + m[0, 0], skew + Math.Abs(drift));
        }
        double rate = stiff / Math.Abs(heavy);
        return (double.IsFinite(rate) ? rate : 0, Math.Atan2(skew, stiff * Math.Sqrt(Math.Abs(whole / heavy))));
    }
}
