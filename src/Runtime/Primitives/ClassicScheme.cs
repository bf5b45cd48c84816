namespace FracBem;

/// <summary>The resolution of the published scheme.</summary>
/// <param name="N">The number of constant boundary elements.</param>
/// <param name="M">About how many interior nodes to lay.</param>
/// <param name="K">The degree of the Chebyshev expansion in time.</param>
public sealed record ClassicScheme(int N, int M, int K)
{
    /// <summary>The multiquadrics' shape parameter, in units of the spacing of the interior nodes.</summary>
    public double Shape { get; init; } = 1;

    /// <summary>The weight of the Tau method's inner product.</summary>
    public TauWeight Weight { get; init; }
}

/// <summary>The weight under which the Tau method tests the residual.</summary>
public enum TauWeight
{
    /// <summary>No weight, as the paper prints it.</summary>
    Uniform,

    /// <summary>The Chebyshev weight.</summary>
    Chebyshev,
}
