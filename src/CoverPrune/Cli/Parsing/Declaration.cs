namespace CoverPrune.Cli.Parsing;

internal enum Arity
{
    Switch,
    One,
    Many,
}

/// <summary>One option, as its flag, its key, its help and its schema need it.</summary>
/// <param name="Flag">As the help shows it, such as <c>-o, --output &lt;file&gt;</c>. Null if it has only a key.</param>
/// <param name="Arity">How many values it takes.</param>
/// <param name="Help">Whole sentences.</param>
internal sealed record Declaration(string? Flag, Arity Arity, string Help)
{
    /// <summary>Null if it has only a flag.</summary>
    public ConfigKey? Key { get; init; }

    /// <summary>The flag's spellings, the long one last.</summary>
    public string[] Names => Flag!.Split(" <")[0].Split(", ");
}

/// <summary>A key of <c>coverprune.json</c>.</summary>
/// <param name="Name">As users write it.</param>
/// <param name="Schema">The JSON schema of its value.</param>
/// <param name="Read">Gives its values. Paths start at the folder that it is given.</param>
internal sealed record ConfigKey(string Name, string Schema, Func<ConfigValue, string, IReadOnlyList<object?>> Read);
