using FracBem.Hosting.Exits;
using FracBem.Hosting.Files;
using FracBem.Hosting.Tests.Support;

namespace FracBem.Hosting.Tests;

public sealed class AtomicFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_failed_write_keeps_the_old_file_and_leaves_no_draft()
    {
        string path = _folder.Write("u.csv", "old");

        Assert.Throws<OperationCanceledException>(() => AtomicFile.WriteText(path, writer =>
        {
            writer.Write(new string('x', 100_000));
            throw new OperationCanceledException();
        }));

        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void A_link_is_written_through()
    {
        string target = _folder.Write("real.csv", "old");
        File.CreateSymbolicLink(_folder["link.csv"], target);

        AtomicFile.WriteText(_folder["link.csv"], writer => writer.Write("new"));

        Assert.Equal("new", File.ReadAllText(target));
    }

    [Fact]
    public void Trying_a_path_leaves_nothing_behind()
    {
        AtomicFile.RequireWritable(_folder["u.csv"]);

        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Theory]
    [InlineData("missing/u.csv", "does not exist")]
    [InlineData("", "folder")]
    public void A_bad_path_is_refused_with_its_cause(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<UsageException>(() => AtomicFile.RequireWritable(_folder[name])).Message);
}
