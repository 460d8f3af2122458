using CoverPrune.Benchmarks;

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
    ["sample"] = Starting.Sample,
    ["start"] = Starting.StartUp,
};
if (args.FirstOrDefault(name => !parts.ContainsKey(name) && !File.Exists(name)) is { } unknown)
{
    Console.Error.WriteLine($"'{unknown}' is no file and none of the parts: {string.Join(", ", parts.Keys)}.");
    return 2;
}

try
{
    using var bench = new Bench(Environment.GetEnvironmentVariable("COVERPRUNE_BENCH_FOLDER"));
    foreach (var name in args.Length > 0 ? args : [.. parts.Keys])
    {
        if (parts.TryGetValue(name, out var part))
            part(bench);
        else
            YourRepository.Run(bench, Path.GetFullPath(name));
    }
    return 0;
}
catch (WorkFailedException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
