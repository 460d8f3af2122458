using CoverPrune.Benchmarks;

// Arguments name the parts to run; without any, all run.
(string Name, Action<Bench> Run)[] parts =
[
    ("merge", Merging.AgainstPeers),
    ("scale", Merging.AgainstItself),
    ("hot", Running.HotLoops),
    ("sample", Running.Sample),
    ("start", Running.StartUp),
];
if (args.Except(parts.Select(part => part.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no part '{unknown}'. Choose from {string.Join(", ", parts.Select(part => part.Name))}."
    );
    return 2;
}

using var bench = new Bench();
foreach (var part in parts.Where(part => args.Length == 0 || args.Contains(part.Name)))
    part.Run(bench);
return 0;
