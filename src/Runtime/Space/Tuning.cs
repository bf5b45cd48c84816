namespace FracBem;

internal static class Tuning
{
    public static readonly bool Trace = Get("TRACE", 0) > 0;

    public static Func<double, double, double, double>? Truth { get; set; }

    public static double Get(string name, double value) =>
        Environment.GetEnvironmentVariable("FB_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;

    public static void Log(string text)
    {
        if (Trace)
            Console.Error.WriteLine(text);
    }
}
