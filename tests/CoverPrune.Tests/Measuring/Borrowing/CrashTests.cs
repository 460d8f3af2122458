using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Borrowing;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;
using CoverPrune.Reporting;
using CoverPrune.Reporting.Terminal;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Borrowing;

/// <summary>Stops a run at each step of replacing and restoring files. After the next run, each file is the original.</summary>
public sealed class CrashTests : IAsyncLifetime
{
    private static readonly string[] Copies = ["bin/Shop.dll", "bin/plugins/Shop.dll", "publish/Shop.dll"];

    private readonly QuickSolution solution = CartSolution();
    private byte[] original = [];
    private byte[] image = [];

    public async Task InitializeAsync()
    {
        original = File.ReadAllBytes(solution.Output("Shop"));
        solution.Tests = (call, cancellation) =>
        {
            image = File.ReadAllBytes(solution.Output("Shop"));
            return Processes.RunAsync(call, cancellation);
        };
        (await solution.RunAsync()).Is(0);
    }

    public Task DisposeAsync()
    {
        solution.Dispose();
        return Task.CompletedTask;
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void No_stop_costs_an_original(int seed)
    {
        var random = new Random(seed);
        foreach (var (isKill, isInUse) in new[] { (true, false), (true, true), (false, false), (false, true) })
        {
            for (var (step, stopped) = (0, true); stopped; step++)
            {
                using var folder = new Sandbox();
                foreach (var copy in Copies)
                    File.WriteAllBytes(folder.Write(copy, ""), original);

                stopped = Run(folder, new FailingDisk(step, isKill, isInUse, random));
                Assert.True(stopped || step >= Copies.Length * 4, $"A whole run took only {step} steps.");
                // The run after it may be stopped too, or have lost the journals.
                if (random.Next(2) == 0)
                    Run(folder, new FailingDisk(random.Next(12), random.Next(2) == 0, isInUse, random));
                if (random.Next(2) == 0)
                    Directory.Delete(folder["../runs"], recursive: true);
                Run(folder, new Disk());

                var files = Paths
                    .FilesBelow(folder.Folder)
                    .Select(file => Paths.Relative(folder.Folder, file))
                    .ToList();
                Assert.Equal(Copies.Order(), files.Where(file => file != "made/Shop.dll").Order());
                Assert.All(files, file => Assert.Equal(original, File.ReadAllBytes(folder[file])));
            }
        }
    }

    [Fact]
    public void What_a_killed_run_has_noted_goes_back_before_the_build()
    {
        using var folder = new Sandbox();
        foreach (var copy in Copies)
            File.WriteAllBytes(folder.Write(copy, ""), original);
        Run(folder, new FailingDisk(Copies.Length * 3, isKill: true, isInUse: false, new Random(1)));
        Assert.Equal(image, File.ReadAllBytes(folder[Copies[^1]]));

        using var journal = new Journal(folder["../runs/shop"]);
        using var binaries = new UserBinaries(folder.Folder, journal, new Disk(), Log());

        Assert.All(Paths.FilesBelow(folder.Folder), file => Assert.Equal(original, File.ReadAllBytes(file)));
        Assert.Single(Directory.GetFiles(folder["../runs"]));
    }

    [Fact]
    public void A_newer_build_is_not_replaced_by_a_second_image()
    {
        using var journal = new Journal(prefix: null);
        using var binaries = new UserBinaries(solution.Folder, journal, new Disk(), Log());
        binaries.Replace(solution.Output("Shop"), image);
        solution.Edit("Shop/Cart.cs", "return 9;", "return 8;");
        solution.Library("Shop");
        var newer = File.ReadAllBytes(solution.Output("Shop"));

        binaries.Replace(solution.Output("Shop"), image);

        Assert.False(binaries.Restore());
        Assert.Equal(newer, File.ReadAllBytes(solution.Output("Shop")));
    }

    private static ProgressLog Log() => new(new Screen(TextWriter.Null, false), false);

    /// <summary>True if the disk failed.</summary>
    private bool Run(Sandbox folder, Disk disk)
    {
        var sources = new SourceTree(folder.Folder);
        var graph = new ProjectGraph(
            [
                new Project(
                    [$"Project={folder["Shop.csproj"]}", $"TargetPath={folder[Copies[0]]}"],
                    new HashSet<string>(),
                    sources
                ),
            ],
            sources
        );
        var runs = Directory.CreateDirectory(folder["../runs"]).FullName;
        var journal = new Journal(Path.Combine(runs, "shop"));
        try
        {
            var binaries = new UserBinaries(folder.Folder, journal, disk, Log());
            binaries.Find(graph);
            foreach (var copy in binaries.Copies)
            {
                if (Record.Exception(() => binaries.Replace(copy, image)) is KilledException killed)
                    throw killed;
            }
            // A test copies an assembly with its probes.
            if (!Directory.Exists(folder["made"]))
                File.WriteAllBytes(folder.Write("made/Shop.dll", ""), image);
            binaries.Dispose();
            journal.Dispose();
        }
        catch (KilledException)
        {
            // The system closes the journal of a killed run, and nothing deletes it.
            var journals = Directory.GetFiles(runs).ToDictionary(path => path, ReadShared);
            journal.Dispose();
            foreach (var (path, text) in journals)
                File.WriteAllText(path, text);
        }
        return disk is FailingDisk { HasFailed: true };
    }

    private static string ReadShared(string path)
    {
        using var reader = new StreamReader(File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd();
    }

    private sealed class KilledException : Exception;

    /// <summary>From one step on it is full, or its process is killed. A file that <c>isInUse</c> can only be renamed, as on Windows.</summary>
    private sealed class FailingDisk(int step, bool isKill, bool isInUse, Random random) : Disk
    {
        private int left = step;

        public bool HasFailed { get; private set; }

        public override void Write(string path, byte[] content)
        {
            base.Write(path, left > 0 ? content : content[..random.Next(content.Length)]);
            Step();
        }

        public override void Move(string from, string to)
        {
            Step();
            File.Move(from, to);
        }

        public override void Overwrite(string from, string to)
        {
            Step();
            if (isInUse && File.Exists(to))
                throw new UnauthorizedAccessException("The file is in use.");
            base.Overwrite(from, to);
        }

        public override void Delete(string path)
        {
            Step();
            base.Delete(path);
        }

        private void Step()
        {
            if (HasFailed = left-- <= 0)
                throw isKill ? new KilledException() : new IOException("No space left on device.");
        }
    }
}
