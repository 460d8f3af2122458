using CoverPrune.Code.Sources;
using CoverPrune.Platform;

namespace CoverPrune.Code.Binaries;

/// <summary>All that a build's compilation is made from, with the measured builds that it references, however deep.</summary>
/// <param name="Text">Equal for two builds only if that is the same.</param>
/// <param name="Files">The sources of them all, in an order that the text fixes.</param>
internal sealed record BuildIdentity(string Text, IReadOnlyList<SourceFile> Files)
{
    /// <summary>Null if a source cannot be read, which is an error only once a rule needs it.</summary>
    public static BuildIdentity? Of(Build build)
    {
        try
        {
            List<Build> reached = [build];
            for (var index = 0; index < reached.Count; index++)
                reached.AddRange([.. reached[index].Projects.Cast<Build>().Except(reached)]);
            return new BuildIdentity(
                string.Concat(reached.Select(part => part.OwnIdentity)),
                [.. reached.SelectMany(part => part.Files)]
            );
        }
        catch (Exception error) when (error is InputException || InputException.IsFileError(error))
        {
            return null;
        }
    }

    /// <summary>Of the build alone. The essence of its assembly stands for its PDB too, and so for the compiler's options.</summary>
    public static string OwnOf(Build build) =>
        Fingerprint.Exact(
            string.Join(
                '\0',
                [
                    build.Binary.Name,
                    build.Binary.Essence,
                    $"{build.IsReferenced}",
                    .. build.Files.Select(file =>
                        $"{file.Path} {build.IsCurrent(file)} {Fingerprint.Exact(WithoutCommit(file.Content, build.Binary.Commit))}"
                    ),
                    .. build.Projects.Cast<Build>().Select(project => project.Binary.Essence),
                    .. build.Libraries.Select(library => $"{library.Id}"),
                ]
            )
        );

    private static string WithoutCommit(string source, string commit) =>
        commit.Length == 0 ? source : source.Replace(commit, "", StringComparison.Ordinal);
}
