namespace CoverPrune.Model;

/// <summary>What marks the files that we write, and so what loading knows them by.</summary>
internal static class OwnFormats
{
    /// <summary>The version attribute of our Cobertura, by which a glob tells it from the reports it was made of.</summary>
    public const string CoberturaSignature = "coverprune-1";

    /// <summary>The format version of the result that <c>--json</c> writes.</summary>
    public const int ResultVersion = 1;
}
