namespace FracBem.Dsl.Text;

/// <summary>The characters of a text from <paramref name="Start"/> up to <paramref name="End"/>.</summary>
internal readonly record struct TextSpan(int Start, int End)
{
    public TextSpan To(TextSpan last) => new(Start, last.End);
}
