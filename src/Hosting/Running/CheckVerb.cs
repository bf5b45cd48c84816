using System.CommandLine;
using FracBem.Hosting.Commands;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Formatting;
using FracBem.Solving;

namespace FracBem.Hosting.Running;

/// <summary>Reports every diagnostic that needs no solve.</summary>
internal sealed class CheckVerb() : Verb("check", "Finds every mistake that needs no solve.")
{
    protected override IEnumerable<Option> Options => [];

    protected override ExitCode Run(Invocation invocation)
    {
        var diagnostics = MethodCheck.Check(invocation.Model.ToProblem(), invocation.Options).Diagnostics;
        invocation.Report(diagnostics);
        if (diagnostics.Any(diagnostic => diagnostic.IsError))
            return ExitCode.BadModel;

        if (invocation.Json)
        {
            Json.WriteObject(invocation.Terminal.Out, json =>
            {
                ResultJson.WriteModel(json, invocation.Model);
                ResultJson.WriteDiagnostics(json, "warnings", diagnostics);
            });
        }
        else
        {
            invocation.Terminal.Out.WriteLine($"{invocation.ModelPath}: no errors.");
        }

        return ExitCode.Done;
    }
}
