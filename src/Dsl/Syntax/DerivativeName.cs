namespace FracBem.Dsl.Syntax;

/// <summary>The subscripts that write a derivative.</summary>
internal static class DerivativeName
{
    /// <summary>For a name such as <c>u_xy</c>, what is differentiated and along which letters.</summary>
    public static (string Of, string Along)? Split(string name)
    {
        int mark = name.LastIndexOf('_');
        string along = name.Substring(mark + 1);
        return mark > 0 && along.Length > 0 && along.All(letter => letter is 'x' or 'y' or 't') ? (name.Substring(0, mark), along) : null;
    }
}
