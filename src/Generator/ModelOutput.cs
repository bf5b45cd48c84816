using FracBem.Dsl.Diagnostics;

namespace FracBem.Generator;

/// <summary>The class that a model would declare.</summary>
internal sealed record ClassClaim(string Path, string ClassName);

/// <summary>A compiled model. Its source is null if it has errors.</summary>
internal sealed record ModelOutput(string Path, string ClassName, string? Source, EquatableList<Diagnostic> Diagnostics)
{
    /// <summary>The name of the generated file, which must differ from the others by more than letter case.</summary>
    public string HintName { get; init; } = "";

    /// <summary>Settles names among the project's models. Of those that want one class, the first by path has it.</summary>
    public ModelOutput Among(IEnumerable<ClassClaim> claims)
    {
        var rivals = claims
            .Where(claim =>
                claim.ClassName.Equals(ClassName, StringComparison.OrdinalIgnoreCase) && string.CompareOrdinal(claim.Path, Path) < 0)
            .ToList();
        if (Source is null || rivals.FirstOrDefault(claim => claim.ClassName == ClassName) is not { } owner)
            return this with { HintName = rivals.Count == 0 ? $"{ClassName}.g.cs" : $"{ClassName}.{rivals.Count + 1}.g.cs" };

        string message =
            $"This model and {owner.Path} would both be the class `{ClassName}`. Give one another name with `model OtherName`.";
        return this with { Source = null, Diagnostics = new([new(Codes.ClassNameClash, IsError: true, message, 1, 1, 0), .. Diagnostics]) };
    }
}
