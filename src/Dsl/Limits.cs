namespace FracBem.Dsl;

/// <summary>The bounds that keep any input from hanging the compiler or overflowing its stack.</summary>
internal static class Limits
{
    public const int FileBytes = 64 << 20;
}
