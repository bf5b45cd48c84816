namespace FracBem.Dsl.Emit.Source;

/// <summary>Hands out names for locals and local functions, none twice.</summary>
internal sealed class LocalNames
{
    private readonly HashSet<string> _taken =
        [.. "_ x y t s i nx ny u ux uy uxx uxy uyy points values state partials derivative".Split(' ')];

    private readonly Dictionary<string, int> _lastNumber = [];

    /// <summary>A user's name. Longer ones start in lower case, so that none hides a type.</summary>
    public string FromModel(string name)
    {
        string identifier = CSharp.Identifier(name);
        return Fresh(identifier.Length > 2 ? char.ToLowerInvariant(identifier[0]) + identifier.Substring(1) : identifier);
    }

    public string Fresh(string name) => _taken.Add(name) ? CSharp.Escape(name) : Numbered(name + "_");

    public string Numbered(string stem)
    {
        _lastNumber.TryGetValue(stem, out int number);
        string name;
        do
            name = stem + CSharp.Literal(++number);
        while (!_taken.Add(name));
        _lastNumber[stem] = number;
        return name;
    }
}
