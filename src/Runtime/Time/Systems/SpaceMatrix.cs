using System.Collections.Concurrent;
using FracBem.LinearAlgebra;

namespace FracBem.Time.Systems;

/// <summary>
/// A mass, a stiffness or a Jacobian, in whatever storage suits the discretisation. Its first <see cref="Rows"/> columns, its square
/// part, act on the unknowns. All matrices of one system are of one kind. Immutable, and safe to share between threads.
/// </summary>
internal abstract class SpaceMatrix
{
    private readonly ConcurrentDictionary<SpaceMatrix, Pencil> _pencils = new(concurrencyLevel: 1, capacity: 1);

    public abstract int Rows { get; }

    public abstract int Columns { get; }

    /// <summary>The largest magnitude in the square part; NaN if any entry is.</summary>
    public abstract double LargestEntry { get; }

    public static implicit operator SpaceMatrix(Matrix entries) => new DenseSpaceMatrix(entries);

    /// <summary>Adds a multiple of a product to the result. The block's rows meet the columns from <paramref name="first"/> on.</summary>
    public abstract void AddProduct(double factor, Matrix block, Matrix result, int first = 0);

    /// <summary>The square part plus a multiple of another's.</summary>
    public abstract SpaceMatrix Plus(double factor, SpaceMatrix other);

    /// <summary>The sum of the products of the entries of two square parts.</summary>
    public abstract double Dot(SpaceMatrix other);

    /// <summary>The action of the inverse of the square part, once its diagonal has been moved away from 0 by an amount.</summary>
    public abstract Action<Matrix> Factor(double regularisation);

    /// <summary>The multiple of a reference that is nearest to this, on the unknowns.</summary>
    public double ShareOf(SpaceMatrix reference) => reference == this ? 1 : reference.Dot(this) / reference.Dot(reference);

    public Matrix Times(Matrix block, int first = 0)
    {
        var result = new Matrix(Rows, block.Columns);
        AddProduct(1, block, result, first);
        return result;
    }

    /// <summary>
    /// This as the stiffness of a pencil. The pencil is kept, so marches that share their matrices share its factorisation.
    /// </summary>
    public Pencil PencilWith(SpaceMatrix mass) => _pencils.GetOrAdd(mass, NewPencil);

    protected abstract Pencil NewPencil(SpaceMatrix mass);
}
