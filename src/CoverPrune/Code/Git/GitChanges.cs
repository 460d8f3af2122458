using CoverPrune.Code.Sources;
using CoverPrune.Platform;

namespace CoverPrune.Code.Git;

/// <summary>Asks git what differs between a merge base and the working tree. Leaves the user's index alone.</summary>
internal sealed class GitChanges(RunProcess run, SourceTree sources, CancellationToken cancellation)
{
    // Windows limits the length of a command line.
    private const int NamesInACall = 100;

    // Other files count as changed whole: they may be large and binary, and seldom have coverage.
    private static readonly string[] Code = [".cs", ".fs", ".vb", ".razor", ".cshtml"];

    // Each overrides something that users can configure.
    private static readonly string[] Diff =
    [
        "-c",
        "core.quotePath=true",
        "diff",
        "--no-ext-diff",
        "--no-textconv",
        "--no-color",
        "--no-relative",
        "--find-renames",
        "-l0",
        "--ignore-submodules=none",
    ];

    private static readonly string[] Patch =
    [
        "--text",
        "--unified=0",
        "--inter-hunk-context=0",
        "--ignore-cr-at-eol",
        "--diff-algorithm=myers",
        "--indent-heuristic",
        "--src-prefix=a/",
        "--dst-prefix=b/",
        "--submodule=short",
    ];

    public async Task<Changes> SinceAsync(string reference)
    {
        var top = Paths.GitRoot(sources.Root)
            ?? throw new InputException($"--since needs a git repository, and {sources.Root} is not in one.");
        var changes = new Changes(reference, sources);
        await AddAsync(changes, top, await MergeBaseAsync(top, reference));
        return changes;
    }

    /// <summary>Null before the first commit, when everything is new.</summary>
    private async Task<string?> MergeBaseAsync(string top, string reference)
    {
        var shallow = (await ReadAsync(top, null, "rev-parse", "--is-shallow-repository")).Trim() == "true";
        var commit = await RunAsync(
            top,
            null,
            "rev-parse",
            "--verify",
            "--quiet",
            "--end-of-options",
            reference + "^{commit}"
        );
        if (commit.ExitCode != 0 && reference == "HEAD")
            return null;
        if (commit.ExitCode != 0)
            throw new InputException(
                $"git does not know '{reference}'. Check the name, or fetch it first: git fetch origin <branch>. In CI, check out the full history (fetch-depth: 0)."
            );
        var mergeBase = await RunAsync(top, null, "merge-base", commit.Output.Trim(), "HEAD");
        return mergeBase.ExitCode == 0
            ? mergeBase.Output.Trim()
            : throw new InputException(
                shallow
                    ? $"This shallow clone lacks the merge base of '{reference}' and HEAD. Run git fetch --unshallow, or check out with fetch-depth: 0."
                    : $"'{reference}' and HEAD have no commit in common. Name the branch that this one started from."
            );
    }

    private async Task AddAsync(Changes changes, string top, string? commit)
    {
        using var scratch = new ScratchFolder();
        var index = await IndexWithUntrackedAsync(top, scratch);
        commit ??= (await ReadAsync(top, index, "hash-object", "-t", "tree", "--", scratch.Write("empty", ""))).Trim();
        var edited = GitPatch.ChangedLines(
            await ReadAsync(
                top,
                index,
                [.. Diff, .. Patch, commit, "--", .. Code.Select(extension => ":(icase)*" + extension)]
            )
        );

        // ":<old mode> <new mode> <old id> <new id> <status>", then the path; a rename has the old path before it.
        var fields = new Queue<string>(
            Fields(await ReadAsync(top, index, [.. Diff, "--raw", "-z", "--no-abbrev", commit, "--"]))
        );
        while (fields.TryDequeue(out var header))
        {
            var entry = header.Split(' ');
            if (entry[4][0] == 'R')
                changes.Add(Local(top, fields.Dequeue()), []);
            var name = fields.Dequeue();
            var path = Path.Combine(top, name);
            if (entry[1] == "120000")
                changes.AddLink(Local(top, name));
            else if (Path.Exists(Path.Combine(path, ".git")))
                await AddAsync(changes, path, entry[0] == ":160000" ? entry[2] : null);
            else
                changes.Add(
                    Local(top, name),
                    !File.Exists(path) ? []
                        : Paths.HasExtension(name, Code) && GitCountsLinesAlike(path)
                            ? edited.GetValueOrDefault(name, [])
                        : null
                );
        }
        foreach (var name in Fields(await ReadAsync(top, index, "ls-files", "--others", "--exclude-standard", "-z")))
        {
            // A repository within this one, which has no commit yet.
            if (name.EndsWith('/'))
                await AddAsync(changes, Path.Combine(top, name), null);
            else
                changes.Add(Local(top, name), null);
        }
        foreach (
            var name in Fields(
                await ReadAsync(
                    top,
                    index,
                    "ls-files",
                    "--others",
                    "--ignored",
                    "--exclude-standard",
                    "--directory",
                    "-z"
                )
            )
        )
            changes.AddIgnored(Local(top, name.TrimEnd('/')));
    }

    // In a copy of the index, untracked files become new ones, so git also sees a file that was moved without it.
    private async Task<string> IndexWithUntrackedAsync(string top, ScratchFolder scratch)
    {
        var copy = Path.Combine(scratch.Path, "index");
        var index = Path.GetFullPath(
            (await ReadAsync(top, null, "rev-parse", "--git-path", "index")).TrimEnd('\n'),
            top
        );
        if (File.Exists(index))
        {
            File.Copy(index, copy);
            // By this time git knows which files may have changed within the second in which it last saw them.
            File.SetLastWriteTimeUtc(copy, File.GetLastWriteTimeUtc(index));
        }
        await NoticeAllAsync(top, copy);
        // What this fails to add is still listed as untracked afterwards.
        await RunAsync(
            top,
            copy,
            "-c",
            "core.splitIndex=false",
            "add",
            "--intent-to-add",
            "--ignore-errors",
            "--",
            "."
        );
        return copy;
    }

    // The compiler sees a change that git was told to overlook. A file that a sparse checkout lacks is not deleted.
    private async Task NoticeAllAsync(string top, string index)
    {
        var overlooked = Fields(await ReadAsync(top, index, "ls-files", "-v", "-z"))
            .Where(entry => (char.IsLower(entry[0]) || entry[0] == 'S') && File.Exists(Path.Combine(top, entry[2..])))
            .Select(entry => entry[2..]);
        foreach (var names in overlooked.Chunk(NamesInACall))
        {
            foreach (var flag in (string[])["--no-assume-unchanged", "--no-skip-worktree"])
                await ReadAsync(
                    top,
                    index,
                    ["-c", "core.splitIndex=false", "-c", "core.ignoreStat=false", "update-index", flag, "--", .. names]
                );
        }
    }

    // git ends a line at each LF byte. The compiler also ends one at a lone CR, and reads UTF-16.
    private bool GitCountsLinesAlike(string path) =>
        File.ReadAllBytes(path) is var bytes
        && (
            bytes.Length > SourceFile.MaxBytes
            || bytes.AsSpan().Count((byte)'\n') + 1 == sources.Find(path)!.Text.Lines.Count
        );

    private string Local(string top, string name) => sources.Relative(Path.Combine(top, name));

    private static string[] Fields(string output) => output.Split('\0', StringSplitOptions.RemoveEmptyEntries);

    private async Task<string> ReadAsync(string folder, string? index, params string[] arguments) =>
        await RunAsync(folder, index, arguments) is var result && result.ExitCode == 0
            ? result.Output
            : throw new InputException($"git failed in {folder}: {result.Error.Trim()}");

    private Task<ProcessResult> RunAsync(string folder, string? index, params string[] arguments) =>
        run(Call(folder, index, arguments), cancellation);

    /// <summary>Without the variables that a hook inherits from the commit under way.</summary>
    public static ProcessCall Call(string folder, string? index, params string[] arguments) =>
        new("git", arguments, folder)
        {
            Environment = new Dictionary<string, string?>
            {
                ["GIT_INDEX_FILE"] = index,
                ["GIT_DIR"] = null,
                ["GIT_WORK_TREE"] = null,
                ["GIT_DIFF_OPTS"] = null,
                ["GIT_LITERAL_PATHSPECS"] = null,
                ["GIT_GLOB_PATHSPECS"] = null,
                ["GIT_NOGLOB_PATHSPECS"] = null,
            },
        };
}
