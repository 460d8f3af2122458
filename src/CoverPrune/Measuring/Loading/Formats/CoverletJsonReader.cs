using System.Text.Json;
using System.Text.Json.Serialization;
using CoverPrune.Model;
using Methods = System.Collections.Generic.Dictionary<string, CoverPrune.Measuring.Loading.Formats.CoverletMethod>;

namespace CoverPrune.Measuring.Loading.Formats;

internal sealed record CoverletBranch(
    int Line,
    int Offset,
    int EndOffset,
    int Path,
    long Ordinal,
    long Hits,
    bool IsReachable = true
);

internal sealed record CoverletMethod(Dictionary<int, long> Lines, List<CoverletBranch> Branches);

/// <summary>Reads coverlet's JSON: module, file, class, method. Unlike Cobertura it names each outcome.</summary>
internal static class CoverletJsonReader
{
    public static Report Read(Stream utf8)
    {
        var report = new Report();
        foreach (
            var (module, documents) in Present(JsonSerializer.Deserialize(utf8, CoverletJsonContext.Default.Modules))
        )
        {
            var assembly = Path.GetFileNameWithoutExtension(module);
            foreach (var (path, classes) in Present(documents))
            {
                if (ReadFile(assembly, Present(classes)) is { Lines.Count: > 0 } file)
                    report.Add(new ReportedFile(assembly, path), () => file);
            }
        }
        return report;
    }

    private static FileCoverage ReadFile(string assembly, Dictionary<string, Methods> classes)
    {
        var lines = new Dictionary<int, Line>();
        var branches = new List<CoverletBranch>();
        foreach (var (type, methods) in classes)
        {
            foreach (var (name, method) in Present(methods))
            {
                var owner = Member.Parse(assembly, type, name);
                foreach (var (number, hits) in Present(method).Lines)
                {
                    if (number is < 0 or > FileCoverage.MaxLineNumber || hits < 0)
                        throw new InvalidDataException($"line {number} with {hits} hits is not possible.");
                    if (!lines.TryAdd(number, new Line(owner, hits)))
                        lines[number] = lines[number] with { Hits = Math.Max(lines[number].Hits, hits) };
                }
                branches.AddRange(method.Branches.Where(branch => Present(branch).IsReachable));
            }
        }
        // A branch without a line is in code that coverlet left out, and its Cobertura lists it nowhere.
        foreach (var onLine in branches.Where(branch => lines.ContainsKey(branch.Line)).GroupBy(branch => branch.Line))
        {
            var outcomes = onLine
                .OrderBy(branch => (branch.Ordinal, branch.Offset, branch.Path))
                .Select(branch =>
                    OutcomeCount.Exact(new Jump(branch.Offset, branch.EndOffset, branch.Path), branch.Hits > 0)
                );
            lines[onLine.Key] = lines[onLine.Key] with { Branches = [new LineOutcomes([.. outcomes])] };
        }
        return new FileCoverage(lines);
    }

    private static T Present<T>(T? value) =>
        value ?? throw new InvalidDataException("it has null where coverlet writes an object.");
}

[JsonSourceGenerationOptions(
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowDuplicateProperties = false,
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(
    typeof(Dictionary<string, Dictionary<string, Dictionary<string, Methods>>>),
    TypeInfoPropertyName = "Modules"
)]
internal sealed partial class CoverletJsonContext : JsonSerializerContext;
