using CoverPrune.Platform;
using CoverPrune.Reporting;
using CoverPrune.Reporting.Terminal;

namespace CoverPrune.Tests.Platform;

public sealed class CacheFolderTests : IDisposable
{
    private readonly Sandbox folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_entries_that_were_used_longest_ago_make_room_whatever_their_kind()
    {
        using (var cache = Open())
        {
            foreach (var (age, key) in new[] { (2, "a/used"), (1, "b/unused") })
            {
                cache.Put(key, new byte[1000]);
                File.SetLastWriteTimeUtc(folder[key], DateTime.UtcNow.AddDays(-age));
            }
            Assert.Equal(new byte[1000], cache.Find("a/used"));
            cache.Put("a/new", new byte[1000]);
        }

        Assert.Equal(["new", "used"], Paths.FilesBelow(folder.Folder).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void An_entry_under_the_name_of_another_counts_as_absent()
    {
        using var cache = Open();
        cache.Put("a/first", [1]);
        File.Copy(folder["a/first"], folder["a/second"]);

        Assert.Null(cache.Find("a/second"));
    }

    [Fact]
    public void Inputs_that_only_join_to_the_same_text_have_different_keys()
    {
        using var cache = Open();

        Assert.NotEqual(cache.Key("a", "12", 3), cache.Key("a", "1", 23));
    }

    [LinuxFact]
    [System.Runtime.Versioning.SupportedOSPlatform("linux")]
    public void The_folder_is_for_its_owner_alone()
    {
        using var cache = Open();

        cache.Put("a/first", [1]);

        Assert.Equal(
            UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute,
            File.GetUnixFileMode(folder.Folder)
        );
    }

    private Cache Open() =>
        new(
            folder.Folder,
            folder.ToolBuild,
            new ProgressLog(new Screen(TextWriter.Null, false), false),
            maxBytes: 2500
        );
}
