using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Emit.Source;

namespace FracBem.Dsl.Emit;

/// <summary>The names that a model shows to C#.</summary>
internal static class PublicNames
{
    private static readonly string[] Members =
    [
        "Info", "Item", "Solve", "Check", "Run", "Describe", "GetParameter", "SetParameter", "Copy", "ToProblem",
        "Equals", "ReferenceEquals", "GetHashCode", "GetType", "ToString", "MemberwiseClone", "Finalize",
    ];

    /// <summary>The name of a model that has no <c>model</c> statement.</summary>
    public static string FromFileName(string fileName)
    {
        string stem = fileName.LastIndexOf('.') is >= 0 and var dot ? fileName.Substring(0, dot) : fileName;
        string name = CSharp.PascalCase(stem.Substring(0, Math.Min(stem.Length, CompilerLimits.NameLength)));
        return name[0] == '_' ? "Model" + name.Substring(1) : name;
    }

    /// <summary>A class can neither share its name with a member that it declares, nor hide a namespace or `var` from other code.</summary>
    public static string Class(string modelName) =>
        CSharp.Identifier(modelName is "Run" or "Describe" or "System" or "FracBem" or "var" ? modelName + "Model" : modelName);

    /// <summary>PascalCase; else, where that collides, the param's own spelling; else that with "Value" after it.</summary>
    public static IReadOnlyList<string> Properties(IReadOnlyList<string> parameters, string className)
    {
        var wanted = parameters.ToLookup(CSharp.PascalCase);
        var taken = new HashSet<string>([.. Members, className]);
        var preferred = parameters
            .Select(name =>
                CSharp.PascalCase(name) is var pascal && wanted[pascal].Count() == 1 && !taken.Contains(pascal)
                    ? pascal
                    : CSharp.Identifier(name))
            .ToList();

        var names = new List<string>();
        foreach (string first in preferred)
        {
            // The accessors of a property X reserve get_X and set_X.
            string name = first.StartsWith("get_", StringComparison.Ordinal) || first.StartsWith("set_", StringComparison.Ordinal)
                ? "_" + first
                : first;
            while ((name != first && preferred.Contains(name)) || IsAccessor(className, name) || !taken.Add(name))
                name += "Value";
            names.Add(name);
        }

        return names;
    }

    private static bool IsAccessor(string name, string property) => name == "get_" + property || name == "set_" + property;
}
