using CoverPrune.Platform;

namespace CoverPrune.Code.Sources;

internal static class SourceRoot
{
    /// <summary>The one named, else the git root, else the current folder. Targets that lie elsewhere bring their own.</summary>
    public static string Find(string? named, string folder, IReadOnlyList<string> targets)
    {
        if (named is not null)
            return Directory.Exists(named)
                ? Paths.Real(named)
                : throw new InputException($"The source root {named} is not a folder.");
        var root = Paths.GitRoot(Paths.Real(folder)) ?? Paths.Real(folder);
        if (targets.All(target => Paths.IsInside(root, target)))
            return root;
        var common = Paths
            .Upward(Path.GetDirectoryName(targets[0])!)
            .FirstOrDefault(above => targets.All(target => Paths.IsInside(above, target)), root);
        return Paths.GitRoot(common) ?? common;
    }
}
