using System.Text;
using SaeTools.Engine.Reports;

namespace SaeTools.Engine.Tests;

public sealed class AtomicFileTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        string path = Yesterdays("report.html");
        static void FailHalfway(Stream stream)
        {
            stream.Write("half"u8);
            throw new IOException("The disk is full.");
        }

        Refuses(ErrorId.WriteFailed, "disk is full", () => AtomicFile.Write(path, true, FailHalfway, new RunContext()));

        Assert.Equal("yesterday", File.ReadAllText(Assert.Single(_folder.GetFiles()).FullName));
    }

    [Fact]
    public void A_replacement_that_fails_halfway_puts_the_old_file_back()
    {
        string path = Yesterdays("report.html");
        void FailHalfway(string backup)
        {
            File.Move(path, backup);
            throw new IOException("The replacement could not be moved.");
        }

        Assert.Throws<IOException>(() => AtomicFile.Replace(path, FailHalfway));

        Assert.Equal(path, Assert.Single(_folder.GetFiles()).FullName);
        Assert.Equal("yesterday", File.ReadAllText(path));
    }

    [Theory]
    [InlineData(UnixFileMode.None)]
    [InlineData(UnixFileMode.GroupRead | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite)]
    public void A_replaced_file_keeps_its_permissions(UnixFileMode ofOthers)
    {
        if (OperatingSystem.IsWindows())
            return;
        string path = Yesterdays("report.html");
        UnixFileMode mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | ofOthers;
        File.SetUnixFileMode(path, mode);

        Replace(path, "today");

        Assert.Equal("today", File.ReadAllText(path));
        Assert.Equal(mode, File.GetUnixFileMode(path));
    }

    [Theory, InlineData("2024.html"), InlineData("not-yet.html")]
    public void A_link_stays_and_its_target_is_written(string target)
    {
        // Making a link takes a privilege there.
        if (OperatingSystem.IsWindows())
            return;
        Yesterdays("2024.html");
        string link = Path.Join(_folder.FullName, "latest.html");
        File.CreateSymbolicLink(link, target);

        Replace(link, "today");

        Assert.Equal(target, new FileInfo(link).LinkTarget);
        Assert.Equal("today", File.ReadAllText(Path.Join(_folder.FullName, target)));
    }

    private static void Replace(string path, string text) =>
        AtomicFile.Write(path, true, stream => stream.Write(Encoding.UTF8.GetBytes(text)), new RunContext());

    private string Yesterdays(string name)
    {
        string path = Path.Join(_folder.FullName, name);
        File.WriteAllText(path, "yesterday");
        return path;
    }
}
