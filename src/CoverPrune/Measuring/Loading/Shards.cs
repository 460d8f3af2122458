using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Loading;

internal static class Shards
{
    /// <summary>Throws unless the shards among the loaded files are all the parts of one run.</summary>
    public static void Check(IReadOnlyList<(string Path, Shard? Shard)> loaded)
    {
        var parts = loaded
            .Where(part => part.Shard is not null)
            .Select(part => (part.Path, Shard: part.Shard!))
            .ToList();
        if (parts is not [var first, ..])
            return;
        foreach (var (path, shard) in parts)
        {
            if (shard.Count != first.Shard.Count)
                throw new InputException(
                    $"Shard {shard} ({path}) and shard {first.Shard} ({first.Path}) are from different runs."
                );
            if (shard.Suite != first.Shard.Suite)
                throw new InputException(
                    $"Shard {shard} ({path}) was measured on other sources than shard {first.Shard} ({first.Path})."
                );
        }
        var missing = Enumerable
            .Range(1, first.Shard.Count)
            .Except(parts.Select(part => part.Shard.Index))
            .Take(20)
            .Select(index => first.Shard with { Index = index })
            .ToList();
        if (missing.Count > 0)
            throw new InputException(
                $"No result was loaded for shard {string.Join(", ", missing)}. Did that job fail, or not pass its file on?"
            );
    }
}
