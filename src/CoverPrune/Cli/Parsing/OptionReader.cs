namespace CoverPrune.Cli.Parsing;

/// <summary>The values that the command line and the configuration file have for one option.</summary>
internal sealed record Given<T>(IEnumerable<T> ByFlag, IEnumerable<T> ByKey)
{
    /// <summary>The flag's, else the key's, else none.</summary>
    public T? Value => ByFlag.Concat(ByKey).FirstOrDefault();

    /// <summary>The flags' values, or the key's if there are none.</summary>
    public IReadOnlyList<T> Replacing => [.. ByFlag.Any() ? ByFlag : ByKey];

    public IReadOnlyList<T> Adding => [.. ByKey, .. ByFlag];
    public IReadOnlyList<T> FlagsFirst => [.. ByFlag, .. ByKey];
}

/// <summary>
/// Takes the declaration of an option, and gives its values. The declarations are gone through twice: with nothing given,
/// to learn which flags and keys there are, and again when those have been parsed.
/// </summary>
/// <param name="folder">The current folder.</param>
/// <param name="flags">The texts that each flag was given, by the flag as it is declared.</param>
/// <param name="file">Null if there is none.</param>
internal sealed class OptionReader(string folder, IReadOnlyDictionary<string, string[]> flags, ConfigFile? file)
{
    private readonly List<Declaration> declared = [];

    public string Folder => folder;
    public string? ConfigFile => file?.Location;

    public static IReadOnlyList<Declaration> DeclarationsOf(Func<OptionReader, object> readAll)
    {
        var reader = new OptionReader("", new Dictionary<string, string[]>(), null);
        readAll(reader);
        return reader.declared;
    }

    public Given<bool> Switch(string? flag, string? key, string help) =>
        Read(new(flag, Arity.Switch, help), key, ValueKinds.Switch);

    public Given<T> One<T>(string? flag, string? key, ValueKind<T> kind, string help) =>
        Read(new(flag, Arity.One, help), key, kind);

    /// <summary>The flag may be repeated, and the key takes a list.</summary>
    public Given<T> Many<T>(string? flag, string? key, ValueKind<T> kind, string help) =>
        Read(new(flag, Arity.Many, help), key, kind);

    private Given<T> Read<T>(Declaration option, string? key, ValueKind<T> kind)
    {
        declared.Add(option with { Key = key is null ? null : kind.KeyFor(key, isList: option.Arity == Arity.Many) });
        var texts = flags.GetValueOrDefault(option.Flag ?? "", []);
        return new Given<T>(
            texts
                .SelectMany(text => kind.Separator is { } sign ? text.Split(sign) : [text])
                .Select(text => kind.FromText(text, folder)),
            file?.Values.GetValueOrDefault(key ?? "")?.Cast<T>() ?? []
        );
    }
}
