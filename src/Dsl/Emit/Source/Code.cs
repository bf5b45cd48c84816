namespace FracBem.Dsl.Emit.Source;

internal enum Precedence
{
    Conditional,
    Comparison,
    Sum,
    Product,
    Primary,
}

/// <summary>A C# expression, and how tightly it binds.</summary>
internal sealed record Code(string Text, Precedence Precedence = Precedence.Primary)
{
    /// <summary>Floating-point arithmetic is not associative, so a right operand keeps its brackets even at equal precedence.</summary>
    public static Code Binary(Code left, string sign, Code right, Precedence precedence) =>
        new($"{left.AtLeast(precedence)} {sign} {right.AtLeast(precedence + 1)}", precedence);

    public string AtLeast(Precedence needed) => Precedence >= needed ? Text : $"({Text})";
}
