namespace CoverPrune.Model;

/// <summary>A place in a source's text, from 1. <c>#line</c> does not change it.</summary>
internal readonly record struct Place(int Line, int Column);

/// <summary>A missed outcome in words: the source text <c>Of</c>, from <c>Start</c> up to <c>End</c>, was <c>Never</c> this.</summary>
internal sealed record OutcomeName(string Of, string Never, Place Start, Place End)
{
    public const string True = "true";
    public const string False = "false";
    public const string Null = "null";
    public const string NotNull = "not null";
    public const string Matched = "matched";
    public const string Unmatched = "unmatched";
    public const string Entered = "entered";
    public const string Finished = "finished";

    private const int MaxLength = 60;

    /// <summary>The sentence without its subject.</summary>
    public string Predicate =>
        Never switch
        {
            NotNull => "was always null",
            Unmatched => "always matched a case",
            Finished => "was never looped over to its end",
            _ => $"was never {Never}",
        };

    /// <summary>On one line, and cut if it is long.</summary>
    public string Subject =>
        string.Join(' ', Of.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)) is var text
        && text.Length > MaxLength
            ? $"{string.Concat(text.EnumerateRunes().Take(MaxLength - 3))}..."
            : text;

    public override string ToString() => $"`{Subject}` {Predicate}";
}
