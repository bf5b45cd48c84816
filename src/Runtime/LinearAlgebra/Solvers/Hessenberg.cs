namespace FracBem.LinearAlgebra.Solvers;

/// <summary>Blocked Householder reduction to upper Hessenberg form. A panel's reflections act together as I - V T V'.</summary>
internal static class Hessenberg
{
    /// <summary>Finds an orthogonal Q with a = Q H Q'. H is a itself, overwritten.</summary>
    public static (Matrix H, Matrix Q) Reduce(Matrix a)
    {
        int n = a.Rows;
        var panels = ReduceInPlace(a);
        var q = Matrix.Identity(n);
        var work = Matrix.Uninitialized(n, PanelWidth(n));
        for (int i = panels.Count - 1; i >= 0; i--)
        {
            var (v, vt) = panels[i];
            ReflectColumns(vt, v, q.Block(n - v.Rows, n - v.Rows, v.Rows, v.Rows), work);
        }

        return (a, q);
    }

    /// <summary>Overwrites a with H, and returns each panel's V and V T.</summary>
    public static List<(Matrix V, Matrix VT)> ReduceInPlace(Matrix a)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Columns, a.Rows);
        int n = a.Rows, width = PanelWidth(n);
        List<(Matrix, Matrix)> panels = [];
        var work = Matrix.Uninitialized(n, width);
        var small = Matrix.Uninitialized(width, 1);
        for (int first = 0; first < n - 2; first += width)
        {
            int count = Math.Min(width, n - 2 - first), m = n - first - 1;
            Matrix v = new(m, count), vt = Matrix.Uninitialized(m, count), y = work.Block(0, 0, m, count);
            ReducePanel(a.Block(first + 1, first, m, m + 1), v, vt, y, small);

            var trailing = a.Block(first + 1, first + count, m, m + 1 - count);
            Dense.Multiply(y, v.RowRange(count - 1, trailing.Columns), trailing, -1, 1, transposeB: true);
            ReflectColumns(v, vt, trailing, work);

            Matrix top = a.Block(0, first + 1, first + 1, m), image = work.Block(0, 0, first + 1, count);
            Dense.Multiply(top, vt, image);
            Dense.Multiply(image, v, top, -1, 1, transposeB: true);
            panels.Add((v, vt));
        }

        return panels;
    }

    private static int PanelWidth(int n) => n <= 400 ? 16 : 48;

    /// <summary>Reduces the first columns of a, which starts one row below the diagonal, and leaves Y = A V T for the others.</summary>
    private static void ReducePanel(in Matrix a, in Matrix v, in Matrix vt, in Matrix y, in Matrix small)
    {
        int m = a.Rows;
        for (int j = 0; j < v.Columns; j++)
        {
            Matrix column = a.ColumnRange(j, 1), earlier = v.ColumnRange(0, j);
            Matrix earlierVT = vt.ColumnRange(0, j), earlierY = y.ColumnRange(0, j);
            var overlaps = small.RowRange(0, j);
            if (j > 0)
            {
                Dense.Multiply(earlierY, earlier.RowRange(j - 1, 1), column, -1, 1, transposeB: true);
                Dense.Multiply(earlierVT, column, overlaps, transposeA: true);
                Dense.Multiply(earlier, overlaps, column, -1, 1);
            }

            double tau = Reflect(a.Column(j)[j..], v.Column(j)[j..]);
            var reflector = v.Block(j, j, m - j, 1);
            Dense.Multiply(earlier.RowRange(j, m - j), reflector, overlaps, transposeA: true);
            Dense.Multiply(a.ColumnRange(j + 1, m - j), reflector, y.ColumnRange(j, 1));
            Dense.Multiply(earlierY, overlaps, y.ColumnRange(j, 1), -tau, tau);
            v.Column(j).CopyTo(vt.Column(j));
            Dense.Multiply(earlierVT, overlaps, vt.ColumnRange(j, 1), -tau, tau);
        }
    }

    /// <summary>Finds I - tau v v' that clears all of x but its first entry, applies it to x, and returns tau.</summary>
    private static double Reflect(Span<double> x, Span<double> v)
    {
        double head = x[0], tail = Vectors.Norm(x[1..]), tau = 0;
        if (tail > 1e-300 || double.IsNaN(tail))
        {
            x[0] = -Math.CopySign(double.Hypot(head, tail), head);
            Vectors.AddScaled(1 / (head - x[0]), x[1..], v[1..]);
            tau = (x[0] - head) / x[0];
        }

        v[0] = 1;
        x[1..].Clear();
        return tau;
    }

    /// <summary>c := (I - left right') c.</summary>
    private static void ReflectColumns(in Matrix left, in Matrix right, in Matrix c, in Matrix work)
    {
        var overlaps = new Matrix(work.Data, 0, right.Columns, c.Columns, right.Columns);
        Dense.Multiply(right, c, overlaps, transposeA: true);
        Dense.Multiply(left, overlaps, c, -1, 1);
    }
}
