using System.Reflection;
using FracBem.Cli.Loading;
using FracBem.Cli.Resources;
using FracBem.Hosting;
using FracBem.Hosting.Commands;
using FracBem.Hosting.Exits;
using FracBem.Hosting.Files;
using FracBem.Hosting.Terminals;

namespace FracBem.Cli.Native;

/// <summary>Compiles a model ahead of time, against the very libraries that the tool runs on.</summary>
internal sealed class NativeBuild(Terminal terminal)
{
    private const string Namespace = "FracBem.Compiled";

    private static string Suffix => OperatingSystem.IsWindows() ? ".exe" : "";

    public void Run(string path, string folder, string level)
    {
        string instructionSet = Processor.InstructionSet(level);
        var translation = Translation.Of(InputFile.ReadModel(path), Namespace, terminal);
        Toolchain.RequireLinker();
        string dotnet = Toolchain.FindDotnet();
        string target = PrepareTarget(path, folder);
        ModelInputs.At([path, .. translation.Outlines.Select(outline => outline.Path)]).RequireSparedBy(target);

        var work = Directory.CreateTempSubdirectory("fracbem-build-");
        try
        {
            WriteProject(work.FullName, translation);
            if (terminal.ShowsProgress)
                terminal.Tell("Compiling to native code, which takes some tens of seconds.");
            string[] arguments =
                ["publish", "-c", "Release", "-o", "out", "-v", "quiet", "-nodeReuse:false", $"-p:IlcInstructionSet={instructionSet}"];
            var (status, log) = Toolchain.Run(dotnet, arguments, work.FullName, terminal.Cancellation);
            if (status != 0)
                throw new CommandException(ExitCode.Failed, Toolchain.Explain(log));
            AtomicFile.Copy(Path.Join(work.FullName, "out", "solver" + Suffix), target);
        }
        finally
        {
            work.Delete(recursive: true);
        }

        terminal.Out.WriteLine($"Built {target}, for {Processor.Describe(level)}.");
    }

    private static string PrepareTarget(string path, string folder)
    {
        string target = Path.Join(folder, Path.GetFileNameWithoutExtension(path) + Suffix);
        if (Path.GetFullPath(target) == Path.GetFullPath(path))
            throw new UsageException($"The executable would replace `{path}`. Give the model the extension .fpde, or use another -o.");
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"Cannot make the folder `{folder}`: {fault.Message}");
        }

        AtomicFile.RequireWritable(target);
        return target;
    }

    private static void WriteProject(string folder, Translation translation)
    {
        File.WriteAllText(Path.Join(folder, "solver.csproj"), EmbeddedText.Read("Project.xml"));
        File.WriteAllText(Path.Join(folder, "Tuning.props"), EmbeddedText.Read("Tuning.props"));
        File.WriteAllText(Path.Join(folder, "Model.cs"), translation.Source);
        File.WriteAllText(Path.Join(folder, "Program.cs"), $"return {Namespace}.@{translation.ClassName.TrimStart('@')}.Run(args);");

        // Empty ones stop MSBuild from looking in the folders above, which other users can write to.
        foreach (string name in (string[])["Directory.Build.props", "Directory.Build.targets", "Directory.Packages.props"])
            File.WriteAllText(Path.Join(folder, name), "<Project />");
        File.WriteAllText(Path.Join(folder, "Directory.Build.rsp"), "");
        CopyLibrary(typeof(ModelProgram).Assembly.GetName(), Directory.CreateDirectory(Path.Join(folder, "lib")).FullName);
    }

    private static void CopyLibrary(AssemblyName name, string folder)
    {
        string source = Path.Join(AppContext.BaseDirectory, name.Name + ".dll"), copy = Path.Join(folder, name.Name + ".dll");
        if (!File.Exists(source) || File.Exists(copy))
            return;
        File.Copy(source, copy);
        foreach (var reference in Assembly.Load(name).GetReferencedAssemblies())
            CopyLibrary(reference, folder);
    }
}
