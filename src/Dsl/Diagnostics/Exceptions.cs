using FracBem.Dsl.Text;

namespace FracBem.Dsl.Diagnostics;

/// <summary>Abandons the construct in hand. Without a span of its own, it is reported where it is caught.</summary>
internal sealed class ModelErrorException(string code, string message, TextSpan? span = null) : Exception(message)
{
    public string Code { get; } = code;

    public TextSpan? Span { get; } = span;

    public static ModelErrorException NotSupported(string what, string advice = "") =>
        new(Codes.NotSupported, $"{what} is not supported yet. {advice}".TrimEnd());
}

/// <summary>Abandons a construct that rests on a mistake already reported, so that one mistake gives one message.</summary>
internal sealed class AlreadyReportedException : Exception;

/// <summary>Abandons the whole compilation at one of the <see cref="CompilerLimits"/>.</summary>
internal sealed class LimitException(string what, int limit) : Exception($"{what}: the limit is {Phrases.Count(limit)}.")
{
    public TextSpan? Span { get; set; }
}
