using FracBem.Examples;

// The generator has made a class of each .fpde file beside this one, and each class is a whole command-line program.
var programs = new Dictionary<string, Func<string[], int>>
{
    ["example1a"] = Example1a.Run,
    ["example1b"] = Example1b.Run,
    ["example2"] = Example2.Run,
    ["example3"] = Example3.Run,
    ["example4"] = Example4.Run,
    ["example5"] = Example5.Run,
    ["example6"] = Example6.Run,
    ["l-shape"] = LShape.Run,
    ["wells"] = Wells.Run,
    ["fisher-front"] = FisherFront.Run,
    ["tracer"] = Tracer.Run,
    ["lake"] = Lake.Run,
};

if (args is [var name, .. var rest] && programs.TryGetValue(name, out var run))
    return run(rest);

Console.Error.WriteLine($"Usage: examples NAME [options], where NAME is one of {string.Join(", ", programs.Keys)}.");
return 2;
