namespace FracBem.Hosting.Formatting;

/// <summary>The names that models, options and files give to u and its derivatives.</summary>
internal static class QuantityNames
{
    private static readonly string[] Names = ["u", "u_x", "u_y", "u_xx", "u_xy", "u_yy"];

    public static IReadOnlyList<string> All => Names;

    public static string Name(this Quantity quantity) => Names[(int)quantity];

    public static Quantity? Find(string name) => Array.IndexOf(Names, name) is >= 0 and var index ? (Quantity)index : null;
}
