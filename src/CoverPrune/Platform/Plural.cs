namespace CoverPrune.Platform;

internal static class Plural
{
    public static string Of(long count, string noun) =>
        count == 1 ? $"1 {noun}" : $"{count} {noun}{(noun.EndsWith('h') ? "es" : "s")}";
}
