using FracBem.Shared.Decoding;

namespace FracBem.Dsl.Diagnostics;

/// <summary>The bounds that keep any input from hanging the compiler or overflowing its stack.</summary>
internal static class CompilerLimits
{
    public const int FileBytes = BoundedFile.MostBytes;
    public const int ModelCharacters = 1_000_000;
    public const int NameLength = 100;
    public const int Brackets = 200;
    public const int Depth = 5_000;
    public const int Parameters = 1_000;
    public const int Nodes = 300_000;
    public const int AlgebraSteps = 10_000_000;
    public const int EmittedOperations = 60_000;
    public const int Vertices = 100_000;
    public const int OutlineNesting = 32;
    public const int Pieces = 10_000;
    public const int ProbeValues = 1_000_000;
    public const int Diagnostics = 100;

    /// <summary>Several times what <see cref="Brackets"/> and <see cref="Depth"/> can use.</summary>
    public const int StackBytes = 64 << 20;
}
