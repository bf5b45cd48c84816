using System.IO.Hashing;
using System.Runtime.InteropServices;
using FracBem.Dsl.Text;
using FracBem.Hosting.Exits;

namespace FracBem.Cli.Loading;

/// <summary>A file that goes into a compiled model, read once so that what is hashed is what is compiled.</summary>
internal sealed record InputFile(string Path, string Text)
{
    public string Digest => DigestOf(Text);

    public static InputFile Read(string path) => new(path, TextFile.Read(path));

    public static InputFile ReadModel(string path)
    {
        try
        {
            return Read(path);
        }
        catch (IOException fault)
        {
            string hint = File.Exists(path + ".fpde") ? $" Did you mean `{path}.fpde`?" : "";
            var code = File.Exists(path) ? ExitCode.BadModel : ExitCode.BadCommandLine;
            throw new CommandException(code, $"Cannot read `{path}`: {fault.Message}.{hint}");
        }
    }

    // Not a cryptographic hash: it guards against accidents, and loading OpenSSL would slow every start.
    public static string DigestOf(string text) => Convert.ToHexStringLower(XxHash128.Hash(MemoryMarshal.AsBytes(text.AsSpan())));
}
