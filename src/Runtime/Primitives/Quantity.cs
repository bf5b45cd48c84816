namespace FracBem;

/// <summary>The solution or one of its space derivatives.</summary>
public enum Quantity
{
    /// <summary>u.</summary>
    U,

    /// <summary>u_x.</summary>
    Ux,

    /// <summary>u_y.</summary>
    Uy,

    /// <summary>u_xx.</summary>
    Uxx,

    /// <summary>u_xy.</summary>
    Uxy,

    /// <summary>u_yy.</summary>
    Uyy,
}
