using FracBem.Studies;

namespace FracBem.Hosting.Formatting;

/// <summary>What the discretisations of space are called, and what is said when one checks the other.</summary>
internal static class MethodText
{
    /// <summary>As <c>--method</c> and JSON spell it.</summary>
    public static string Key(this SolveMethod method) => method switch
    {
        SolveMethod.Boundary => "boundary",
        SolveMethod.Cells => "cells",
        _ => "auto",
    };

    public static string Phrase(this SolveMethod method) => method == SolveMethod.Cells ? "cells" : "boundary elements";

    public static string Verdict(this Verification verification)
    {
        string method = verification.Method.Phrase();
        string figures = (verification.Difference, verification.Allowed) is ({ } difference, { } allowed)
            ? $": the largest difference is {Numbers.Error(difference)}, where {Numbers.Error(allowed)} is allowed"
            : "";
        return verification.Agrees ? $"Verified by {method}{figures}."
            : verification.Disagrees ? $"CONTRADICTED by {method}{figures}."
            : $"Not verified by {method}{figures}. {verification.Limitation}";
    }
}
