namespace FracBem.Study;

internal static class Draws
{
    public static double Between(this Random random, double from, double to) => from + ((to - from) * random.NextDouble());

    public static double LogBetween(this Random random, double from, double to) => Math.Exp(random.Between(Math.Log(from), Math.Log(to)));

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    /// <summary>One to three orders, highest first. Whole orders are given a fair share.</summary>
    public static double[] Orders(this Random random, double largest)
    {
        double top = random.Chance(0.15) ? random.Next(1, (int)largest + 1) : random.Between(0.1, largest);
        return [top, .. Enumerable.Range(0, random.Next(6) / 2 * random.Next(2)).Select(_ => top * random.Between(0.2, 0.95))];
    }
}
