using FracBem.Hosting.Commands;
using FracBem.Hosting.Convergence;
using FracBem.Hosting.Running;
using FracBem.Hosting.Studies;

namespace FracBem.Hosting;

/// <summary>The verbs that both the tool and a compiled model have.</summary>
internal static class Verbs
{
    public static Verb[] All() => [new RunVerb(), new CheckVerb(), new ConvergeVerb(), new SweepVerb(), new FitVerb()];
}
