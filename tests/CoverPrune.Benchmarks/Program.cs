using CoverPrune.Benchmarks;
using CoverPrune.Benchmarks.Replays;

// An argument names a part, or a built solution or test project. Without any, all parts run.
Dictionary<string, Action<Bench>> parts = new()
{
    ["loops"] = TightLoops.Run,
    ["wide"] = WideSolution.AgainstPeers,
    ["wider"] = WideSolution.AgainstItself,
    ["merge"] = Merging.AgainstPeers,
    ["scale"] = Merging.AgainstItself,
    ["shapes"] = LargeShapes.Run,
    ["editing"] = Editing.Run,
    ["many"] = ManyTests.Run,
    ["sample"] = Starting.Sample,
    ["start"] = Starting.StartUp,
};

// Each of these is followed by a solution or test project, and by one more word. All but the first clone its git repository.
Dictionary<string, Action<Bench, string, string>> partsOnATarget = new()
{
    ["cached"] = (bench, target, rounds) => YourRepository.RunCached(bench, target, Number(rounds)),
    ["commits"] = (bench, target, count) => Commits.Run(bench, target, Number(count)),
    ["faults"] = (bench, target, count) => Faults.Run(bench, target, Number(count)),
    ["saves"] = (bench, target, count) => Saves.Run(bench, target, Number(count)),
    ["method"] = OneMethod.Run,
};

try
{
    var works = new List<Action<Bench>>();
    for (var rest = new Queue<string>(args.Length > 0 ? args : parts.Keys); rest.TryDequeue(out var name); )
        works.Add(WorkOf(name, rest));
    using var bench = new Bench(
        Environment.GetEnvironmentVariable("COVERPRUNE_BENCH_FOLDER"),
        Environment.GetEnvironmentVariable("COVERPRUNE_BENCH_TOOL")
    );
    works.ForEach(work => work(bench));
    return 0;
}
catch (WorkFailedException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

Action<Bench> WorkOf(string name, Queue<string> rest) =>
    parts.TryGetValue(name, out var part) ? part
    : partsOnATarget.TryGetValue(name, out var onTarget)
        ? rest.TryDequeue(out var target) && File.Exists(target) && rest.TryDequeue(out var word)
                ? bench => onTarget(bench, Path.GetFullPath(target), word)
            : throw new WorkFailedException(
                $"'{name}' needs a solution or a project file, and then a count or a method."
            )
    : File.Exists(name) ? bench => YourRepository.Run(bench, Path.GetFullPath(name))
    : throw new WorkFailedException(
        $"'{name}' is no file and none of the parts: {string.Join(", ", parts.Keys.Concat(partsOnATarget.Keys))}."
    );

static int Number(string text) =>
    int.TryParse(text, out var number) && number > 0 ? number : throw new WorkFailedException($"'{text}' is no count.");
