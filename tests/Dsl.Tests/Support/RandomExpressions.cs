namespace FracBem.Dsl.Tests.Support;

/// <summary>Smooth expressions in x, y and t, each with a C# function that computes it independently of the compiler.</summary>
internal sealed class RandomExpressions(int seed)
{
    private readonly Random _random = new(seed);

    public (string Text, Func<double, double, double, double> Value) Next(int depth)
    {
        if (depth == 0)
        {
            int number = _random.Next(4);
            return _random.Next(4) switch
            {
                0 => ("x", (x, _, _) => x),
                1 => ("y", (_, y, _) => y),
                2 => ("t", (_, _, t) => t),
                _ => ($"{number}", (_, _, _) => number),
            };
        }

        var (a, f) = Next(depth - 1);
        var (b, g) = Next(_random.Next(depth));
        (string Text, Func<double, double, double> Join) node = _random.Next(10) switch
        {
            0 => ($"({a} + {b})", (p, q) => p + q),
            1 => ($"({a} - {b})", (p, q) => p - q),
            2 => ($"({b} - {a})", (p, q) => q - p),
            3 => ($"({a} * {b})", (p, q) => p * q),
            4 => ($"({a} / (2 + {b}^2))", (p, q) => p / (2 + (q * q))),
            5 => ($"(-{a})", (p, _) => -p),
            6 => ($"sin({a})", (p, _) => Math.Sin(p)),
            7 => ($"atan({a} * -{b})", (p, q) => Math.Atan(p * -q)),
            8 => ($"((1 + {a}^2)^-0.3)", (p, _) => Math.Pow(1 + (p * p), -0.3)),
            _ => ($"((2 + cos({a}))^tanh({b}))", (p, q) => Math.Pow(2 + Math.Cos(p), Math.Tanh(q))),
        };
        return (node.Text, (x, y, t) => node.Join(f(x, y, t), g(x, y, t)));
    }
}
