using System.Runtime.CompilerServices;

namespace FracBem.LinearAlgebra.Solvers;

/// <summary>
/// Francis's double-shift QR iteration. It leaves a Hessenberg matrix upper triangular but for 2 by 2 blocks [a b; c a] with
/// b c &lt; 0, one for each pair of eigenvalues a ± sqrt(b c).
/// </summary>
internal static class RealSchur
{
    private const double Epsilon = 2.220446049250313e-16;
    private const int MaxSweepsPerEigenvalue = 300;

    /// <summary>
    /// Overwrites h, and multiplies the vectors from the right by the same transformations. When the vectors have no rows, only
    /// the diagonal blocks of h are meaningful. Returns false if h is not finite or the iteration stalls.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryReduce(Matrix h, Matrix vectors)
    {
        double norm = 0;
        for (int j = 0; j < h.Columns; j++)
            norm = Math.Max(norm, Vectors.MaxAbs(h.Column(j)));
        if (!double.IsFinite(norm))
            return false;

        for (int last = h.Rows - 1, sweeps = 0; last > 0;)
        {
            // A cluster at zero may never look small beside its neighbours, so in time the whole matrix sets the scale.
            int first = last;
            double floor = sweeps > 30 ? Epsilon * norm : Epsilon * Epsilon * norm;
            while (first > 0
                && Math.Abs(h[first, first - 1]) > floor + (Epsilon * (Math.Abs(h[first, first]) + Math.Abs(h[first - 1, first - 1]))))
            {
                first--;
            }

            if (first > 0)
                h[first, first - 1] = 0;

            if (first >= last - 1)
            {
                if (first < last)
                    Standardise(h, vectors, first);
                (last, sweeps) = (first - 1, 0);
            }
            else if (++sweeps > MaxSweepsPerEigenvalue)
            {
                return false;
            }
            else
            {
                Sweep(h, vectors, first, last, breaksCycle: sweeps % 10 == 0);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(in Matrix h, in Matrix vectors, int first, int last, bool breaksCycle)
    {
        // The shifts are the eigenvalues of [a b; c d]; the exceptional ones are those of EISPACK's hqr.
        double a = h[last - 1, last - 1], b = h[last - 1, last], c = h[last, last - 1], d = h[last, last];
        if (breaksCycle)
        {
            c = Math.Abs(c) + Math.Abs(h[last - 1, last - 2]);
            a = d += 0.75 * c;
            b = -0.4375 * c;
        }

        double corner = h[first, first], below = h[first + 1, first];
        double x = ((corner - a) / below * (corner - d)) - (b / below * c) + h[first, first + 1];
        double y = (corner - a) + (h[first + 1, first + 1] - d), z = h[first + 2, first + 1];
        var (top, right) = vectors.Rows > 0 ? (0, h.Columns - 1) : (first, last);
        for (int k = first; k < last; k++)
        {
            // The last reflection has two entries. Its third is zero and is pointed at the second.
            int third = Math.Min(k + 2, last);
            if (k > first)
                (x, y, z) = (h[k, k - 1], h[k + 1, k - 1], k + 2 <= last ? h[third, k - 1] : 0);
            double size = Math.Abs(x) + Math.Abs(y) + Math.Abs(z);
            if (size == 0)
                continue;
            (x, y, z) = (x / size, y / size, z / size);
            double length = Math.CopySign(Math.Sqrt((x * x) + (y * y) + (z * z)), x);
            double tau = (x + length) / length, v1 = y / (x + length), v2 = z / (x + length);
            if (k > first)
                (h[k, k - 1], h[k + 1, k - 1], h[third, k - 1]) = (-length * size, 0, 0);

            Reflect(ref h[k, k], 1, third - k, h.Stride, right - k + 1, tau, v1, v2);
            Reflect(ref h[top, k], h.Stride, (third - k) * h.Stride, 1, Math.Min(k + 3, last) - top + 1, tau, v1, v2);
            if (vectors.Rows > 0)
                Reflect(ref vectors[0, k], vectors.Stride, (third - k) * vectors.Stride, 1, vectors.Rows, tau, v1, v2);
        }
    }

    /// <summary>Applies I - tau v v', with v = (1, v1, v2), to a run of triples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reflect(ref double start, nint second, nint third, nint step, int count, double tau, double v1, double v2)
    {
        for (nint offset = 0; count > 0; count--, offset += step)
        {
            ref double x = ref Unsafe.Add(ref start, offset);
            double y = Unsafe.Add(ref x, second), z = Unsafe.Add(ref x, third), sum = tau * (x + (v1 * y) + (v2 * z));
            x -= sum;
            Unsafe.Add(ref x, third) = z - (sum * v2);
            Unsafe.Add(ref x, second) = y - (sum * v1);
        }
    }

    /// <summary>Rotates a block until its diagonal entries are equal, and then to a triangle if its eigenvalues are real.</summary>
    private static void Standardise(in Matrix h, in Matrix vectors, int k)
    {
        double gap = h[k, k] - h[k + 1, k + 1], sum = h[k, k + 1] + h[k + 1, k];
        if (gap != 0)
            Rotate(h, vectors, k, sum + Math.CopySign(double.Hypot(sum, gap), sum), -gap);
        h[k, k] = h[k + 1, k + 1] = (h[k, k] + h[k + 1, k + 1]) / 2;

        double b = h[k, k + 1], c = h[k + 1, k];
        if (c != 0 && (b == 0 || b < 0 == c < 0))
        {
            Rotate(h, vectors, k, Math.Sqrt(Math.Abs(b)), Math.Sqrt(Math.Abs(c)));
            h[k + 1, k] = 0;
        }
    }

    /// <summary>Turns axis k to the direction (x, y) in the plane of axes k and k + 1.</summary>
    private static void Rotate(in Matrix h, in Matrix vectors, int k, double x, double y)
    {
        double length = double.Hypot(x, y), cos = x / length, sin = y / length;
        for (int j = k; j < h.Columns; j++)
            Turn(ref h[k, j], ref h[k + 1, j]);
        for (int i = 0; i <= k + 1; i++)
            Turn(ref h[i, k], ref h[i, k + 1]);
        for (int i = 0; i < vectors.Rows; i++)
            Turn(ref vectors[i, k], ref vectors[i, k + 1]);

        void Turn(ref double p, ref double q) => (p, q) = ((cos * p) + (sin * q), (cos * q) - (sin * p));
    }
}
