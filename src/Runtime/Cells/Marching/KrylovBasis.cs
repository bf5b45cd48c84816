using FracBem.Cells.Forms;
using FracBem.LinearAlgebra;
using FracBem.LinearAlgebra.Solvers;
using FracBem.Time.Systems;

namespace FracBem.Cells.Marching;

/// <summary>
/// A few functions that hold the solution of a linear system at all times: the responses to the shapes of its data, then the responses
/// to those, and so on, with the shifts taken in turn. The line of descent that matters most is extended first.
/// </summary>
internal sealed class KrylovBasis
{
    /// <summary>What is left of a response once the basis is taken out is rounding, if it is below this part of it.</summary>
    private const double Dependent = 1e-11, MostlyRounding = 0.3;

    /// <summary>A line that one shift finds spent may matter to another, so it loses at most this factor of its weight in a step.</summary>
    private const double SteepestFall = 0.1, SteepestFallOfOneShift = 1e-3;

    /// <summary>Responses are taken together, for speed, if their weights are within a factor of the greatest.</summary>
    private const int Batch = 12;

    /// <summary>Room for the functions that will test a small basis.</summary>
    private const int Spare = 5;

    /// <summary>Puts a response ahead of all that lack it, whatever their weights.</summary>
    private const double First = 1e4;

    private static readonly double BatchSpread = Math.Log(100);

    private readonly SemiDiscreteSystem _system;
    private readonly Resolvent[] _shifts;
    private readonly double _steepestFall;
    private readonly int _free, _lifted, _signals;
    private readonly PriorityQueue<Response, double> _waiting = new();

    /// <summary>The stiffness, and then each mass.</summary>
    private readonly Projection[] _matrices;

    private Matrix _store;

    /// <param name="cells">The system on the whole mesh.</param>
    /// <param name="system">The same, for the present orders.</param>
    /// <param name="shifts">Its resolvents.</param>
    /// <param name="guide">What an earlier round found, if the data has many shapes.</param>
    /// <param name="accuracy">With a guide, the shapes above this relative size all come first.</param>
    public KrylovBasis(CellSystem cells, SemiDiscreteSystem system, Resolvent[] shifts, Guide? guide, double accuracy)
    {
        (_system, _shifts) = (system, shifts);
        _steepestFall = shifts.Length > 1 ? SteepestFall : SteepestFallOfOneShift;
        (_free, _lifted, _signals) = (cells.Basis.Free, cells.Lifts.Columns, cells.Sizes.Length);
        _store = new Matrix(cells.Basis.Count, _lifted);
        var lifts = _store.ColumnRange(0, _lifted);
        cells.Lifts.CopyTo(lifts.RowRange(_free, cells.Lifts.Rows));
        shifts[0].Solve(new Matrix(_free, _lifted), lifts);
        _matrices = [.. cells.Masses.Prepend(cells.Stiffness).Select(matrix => new Projection(matrix, lifts))];

        // A lift solves the equation at the first shift, so its stiffness adds nothing to its masses.
        Seed(_matrices[0].Loads.ColumnRange(_lifted, _signals - _lifted), cells.Sizes[_lifted..], _ => 1);
        foreach (var (mass, op) in _matrices.Skip(1).Zip(system.Operators))
            Seed(mass.Loads, cells.Sizes, op.Symbol);
        if (guide is null)
            return;
        foreach (var op in system.Operators)
            Seed(guide.LoadsOn((CellMatrix)op.Mass), guide.Sizes, op.Symbol);
        var seeds = _waiting.UnorderedItems.Select(item => item.Element).ToList();
        double least = seeds.Select(seed => seed.Weight).DefaultIfEmpty().Max() + Math.Log(accuracy);
        _waiting.Clear();
        _waiting.EnqueueRange(seeds.Select(seed => (seed, seed.Weight > least ? -seed.Weight - First : -seed.Weight)));
        Guided = seeds.Count(seed => seed.Weight > least);
    }

    /// <summary>How many functions a guide has shown to be needed, with those of the data. They come first.</summary>
    public int Guided { get; }

    /// <summary>The number of functions, the lifts aside.</summary>
    public int Count { get; private set; }

    /// <summary>Whether there is nothing left to add.</summary>
    public bool IsWhole => _waiting.Count == 0 || Count >= _free;

    /// <summary>The lifts of the Dirichlet data, then the basis, which is orthonormal in the unknowns.</summary>
    public Matrix Functions => _store.ColumnRange(0, _lifted + Count);

    private Matrix Basis => _store.Block(0, _lifted, _free, Count);

    public void GrowTo(int count, CancellationToken cancellation)
    {
        while (Count < count && !IsWhole)
        {
            cancellation.ThrowIfCancellationRequested();
            _waiting.TryPeek(out _, out double rank);
            List<Response> batch = [];
            while (batch.Count < Batch && _waiting.TryPeek(out _, out double next) && next < rank + BatchSpread)
                batch.Add(_waiting.Dequeue());
            if (_lifted + Count + batch.Count > _store.Columns)
            {
                var larger = new Matrix(_store.Rows, _lifted + Math.Max(count + Math.Max(count / 3, Spare), Count + batch.Count));
                Functions.CopyTo(larger);
                _store = larger;
            }

            Absorb(Responses(batch));
        }

        foreach (var matrix in _matrices)
            matrix.Extend(Basis);
    }

    /// <summary>The system on the basis, and the matrix that turns its states into multiples of <see cref="Functions"/>.</summary>
    public (SemiDiscreteSystem System, Matrix Coordinates) Reduce(Matrix observedFunctions)
    {
        Matrix change = EnergyCoordinates(), coordinates = new(_lifted + Count, Count + _signals);
        Matrix initial = new(Count + _signals, _system.Initial.Columns);
        change.CopyTo(coordinates.RowRange(_lifted, Count));
        Matrix.Identity(_lifted).CopyTo(coordinates.ColumnRange(Count, _lifted));
        _system.Initial.RowRange(_free, _signals).CopyTo(initial.RowRange(Count, _signals));
        var reduced = _system with
        {
            Stiffness = _matrices[0].In(change),
            Operators = [.. _system.Operators.Select((op, g) => op with { Mass = _matrices[g + 1].In(change) })],
            Initial = initial,
            Observer = Dense.Product(observedFunctions, coordinates),
        };
        return (reduced, coordinates);
    }

    private void Seed(Matrix loads, double[] sizes, Func<double, double> factorAt)
    {
        int[] used = [.. Enumerable.Range(0, loads.Columns).Where(j => Vectors.MaxAbs(loads.Column(j)) != 0)];
        Matrix forces = Orthonormaliser.Pick(loads, used), responses = default;
        double[] weights = new double[used.Length];
        foreach (var shift in ((Resolvent[])[_shifts[^1], _shifts[0]]).Distinct())
        {
            shift.Solve(forces, responses = new Matrix(_free, used.Length));
            for (int j = 0; j < used.Length; j++)
                weights[j] = Math.Max(weights[j], Math.Abs(factorAt(shift.Frequency)) * sizes[used[j]] * Vectors.Norm(responses.Column(j)));
        }
        for (int j = 0; j < used.Length; j++)
            Enqueue(new Response(Math.Log(weights[j] + double.Epsilon), 0) { Unknowns = responses.Column(j).ToArray() });
    }

    private void Enqueue(Response response) => _waiting.Enqueue(response, -response.Weight);

    /// <summary>Works out the responses to functions of the basis, which most often wait in vain.</summary>
    private List<Response> Responses(List<Response> batch)
    {
        var known = batch.FindAll(response => response.Unknowns is not null);
        foreach (var group in batch.Where(response => response.Unknowns is null).GroupBy(response => (response.Shift, response.Operator)))
        {
            var (shift, op) = (_shifts[group.Key.Shift], _system.Operators[group.Key.Operator]);
            Matrix functions = Orthonormaliser.Pick(Basis, [.. group.Select(child => child.Parent)]);
            Matrix responses = new(_free, functions.Columns);
            shift.Solve(op.Mass.Times(functions), responses);
            foreach (var (j, child) in group.Index())
            {
                double gain = Math.Clamp(Math.Abs(op.Symbol(shift.Frequency)) * Vectors.Norm(responses.Column(j)), _steepestFall, 1);
                known.Add(child with { Unknowns = responses.Column(j).ToArray(), Weight = child.Weight + Math.Log(gain) });
            }
        }

        return known;
    }

    /// <summary>Adds what is new in some responses to the basis, and lets the responses to that wait their turn.</summary>
    private void Absorb(List<Response> batch)
    {
        batch.RemoveAll(response => !double.IsNormal(Vectors.Norm(response.Unknowns)));
        var block = _store.Block(0, _lifted + Count, _free, batch.Count);
        block.Clear();
        for (int j = 0; j < batch.Count; j++)
            Vectors.AddScaled(1 / Vectors.Norm(batch[j].Unknowns), batch[j].Unknowns, block.Column(j));

        // Scaling up what was left scales up its rounding too, so a second pass keeps only what was not mostly that.
        var kept = Orthonormalise(block, Dependent);
        foreach (var (place, _) in Orthonormalise(block.ColumnRange(0, kept.Count), MostlyRounding).Take(_free - Count))
        {
            var (response, left) = (batch[kept[place].Column], kept[place].Left);
            var child = new Response(response.Weight + Math.Log(Math.Max(left, _steepestFall)), (response.Shift + 1) % _shifts.Length);
            for (int op = 0; op < _system.Operators.Count; op++)
                Enqueue(child with { Parent = Count, Operator = op });
            Count++;
        }
    }

    /// <summary>Takes the basis and each other out of unit columns, and moves those that keep more than so much to the front.</summary>
    private List<(int Column, double Left)> Orthonormalise(Matrix block, double least)
    {
        static void TakeOut(Matrix basis, Matrix block) =>
            Dense.Multiply(basis, Dense.Product(basis, block, transposeA: true), block, -1, 1);
        List<(int, double)> kept = [];
        TakeOut(Basis, block);
        for (int j = 0; j < block.Columns; j++)
        {
            TakeOut(block.ColumnRange(0, kept.Count), block.ColumnRange(j, 1));
            double left = Vectors.Norm(block.Column(j));
            if (left <= least)
                continue;
            Vectors.Scale(1 / left, block.Column(j));
            block.Column(j).CopyTo(block.Column(kept.Count));
            kept.Add((j, left));
        }

        return kept;
    }

    /// <summary>Combinations of the basis that are orthonormal in energy, as the dense time solver expects.</summary>
    private Matrix EnergyCoordinates()
    {
        double[] scales = new double[Count];
        // A reaction that feeds u takes more mass to outweigh. If none does, a unit diagonal must do.
        foreach (double heavier in (double[])[1, 1e2, 1e4])
        {
            var energy = _matrices[0].Square.Clone();
            foreach (var (g, op) in _system.Operators.Index())
                Blocks.AddScaled(heavier * op.Symbol(_shifts[0].Frequency), _matrices[g + 1].Square, energy);
            Blocks.AddScaled(1, energy.Transposed(), energy);
            for (int i = 0; i < Count; i++)
                scales[i] = 1 / Math.Sqrt(Math.Abs(energy[i, i]) + double.Epsilon);
            Orthonormaliser.ScaleBothSides(energy, scales);
            if (PivotedCholesky.Factor(energy, 1e-13) is var (order, r) && r.Rows == Count)
                return Orthonormaliser.Unpermute(Triangular.InvertUpper(r), order, scales);
        }
        return Scaling.ScaleRows(scales, Matrix.Identity(Count));
    }

    /// <summary>What waits to join the basis. Its weight is the logarithm of about how much it matters.</summary>
    private sealed record Response(double Weight, int Shift)
    {
        /// <summary>Null until it is needed, if it is the response to one operator's mass times a function of the basis.</summary>
        public double[]? Unknowns { get; init; }

        public int Parent { get; init; }

        public int Operator { get; init; }
    }
}
