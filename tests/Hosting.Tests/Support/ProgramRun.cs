using System.Text.Json;
using FracBem.Hosting.Terminals;

namespace FracBem.Hosting.Tests.Support;

/// <summary>What a program printed and returned.</summary>
internal sealed record ProgramRun(int Status, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    /// <summary>Runs a model's command line in this process.</summary>
    public static ProgramRun Of(Model model, params string[] args) => Of(terminal => ModelProgram.Run(model, args, terminal));

    public static ProgramRun Of(Func<Terminal, int> program)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        using var terminal = new Terminal(output, error);
        return new ProgramRun(program(terminal), output.ToString(), error.ToString());
    }
}
