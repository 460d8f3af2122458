using System.Text.RegularExpressions;
using CoverPrune.Cli;
using CoverPrune.Platform;
using CoverPrune.Pruning.Rules;
using Mono.Cecil;

namespace CoverPrune.Tests.Cli;

/// <summary>Holds the compiled tool to the order of folders that docs/architecture.md gives.</summary>
public partial class LayerTests
{
    private const string Root = "CoverPrune.";

    /// <summary>As namespaces without the root, such as <c>Measuring.Loading</c>.</summary>
    private static readonly List<string> Layers =
    [
        .. FolderRow()
            .Matches(File.ReadAllText(Path.Combine(Sandbox.Repository, "docs", "architecture.md")))
            .Select(row => row.Groups[1].Value.Replace('/', '.')),
    ];

    private static readonly List<(TypeDefinition User, TypeDefinition Used)> Uses = ReadUses();

    [Fact]
    public void Each_folder_uses_only_those_above_it() =>
        NoUse((user, used) => Layers.IndexOf(LayerOf(used)) > Layers.IndexOf(LayerOf(user)));

    [Fact]
    public void The_manual_lists_the_folders_that_there_are()
    {
        Assert.Equal(Layers.Order(), Uses.Select(use => LayerOf(use.User)).Distinct().Order());
        Assert.Empty(
            Folders("tests/CoverPrune.Tests").Except(Folders("src/CoverPrune")).Except(["Snippets", "Support"])
        );

        static IEnumerable<string> Folders(string project) =>
            Paths
                .FilesBelow(Path.Combine(Sandbox.Repository, project), "bin", "obj")
                .Where(file => Paths.HasExtension(file, ".cs"))
                .SelectMany(file =>
                    Paths.Upward(
                        Path.GetDirectoryName(Path.GetRelativePath(Path.Combine(Sandbox.Repository, project), file))!
                    )
                );
    }

    [Fact]
    public void Pruning_knows_no_rule() =>
        NoUse(
            (user, used) =>
                LayerOf(user) != "Pruning.Rules"
                && used.Interfaces.Any(rule => rule.InterfaceType.Name == nameof(IRule))
        );

    [Fact]
    public void Only_the_command_knows_which_way_a_measurement_came()
    {
        string[][] ways =
        [
            ["Measuring.Loading"],
            [
                "Measuring.Projects",
                "Measuring.Borrowing",
                "Measuring.Instrumenting",
                "Measuring.Reusing",
                "Measuring.Running",
            ],
        ];

        NoUse(
            (user, used) =>
                LayerOf(user) != "Cli" && ways.Any(way => way.Contains(LayerOf(used)) && !way.Contains(LayerOf(user)))
        );
    }

    private static void NoUse(Func<TypeDefinition, TypeDefinition, bool> isWrong) =>
        Assert.Empty(Uses.Where(use => isWrong(use.User, use.Used)).Select(use => $"{use.User} uses {use.Used}"));

    // A folder that the manual does not list belongs to the one around it.
    private static string LayerOf(TypeDefinition type) =>
        Layers
            .Where(layer => $"{type.Namespace}.".StartsWith($"{Root}{layer}.", StringComparison.Ordinal))
            .MaxBy(layer => layer.Length)
        ?? type.Namespace;

    private static List<(TypeDefinition, TypeDefinition)> ReadUses()
    {
        var module = ModuleDefinition.ReadModule(new MemoryStream(File.ReadAllBytes(typeof(App).Assembly.Location)));
        return
        [
            .. module
                .GetTypes()
                .SelectMany(
                    type => MentionsOf(type).SelectMany(Parts).OfType<TypeDefinition>(),
                    (user, used) => (User: Outermost(user), Used: Outermost(used))
                )
                .Where(use => IsOurs(use.User) && IsOurs(use.Used))
                .Distinct(),
        ];

        static bool IsOurs(TypeDefinition type) => type.Namespace.StartsWith(Root, StringComparison.Ordinal);
        static TypeDefinition Outermost(TypeDefinition type) => type.IsNested ? Outermost(type.DeclaringType) : type;
    }

    private static IEnumerable<object?> MentionsOf(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(contract => contract.InterfaceType),
            .. type.Fields,
            .. type.Methods,
            .. type
                .Methods.Where(method => method.HasBody)
                .SelectMany(method =>
                    method
                        .Body.Instructions.Select(instruction => instruction.Operand)
                        .Concat(method.Body.Variables.Select(local => local.VariableType))
                        .Concat(method.Body.ExceptionHandlers.Select(handler => handler.CatchType))
                ),
        ];

    private static IEnumerable<object?> Parts(object? mention) => (
            (IEnumerable<object>)(
                mention switch
                {
                    GenericInstanceType type => [type.ElementType, .. type.GenericArguments],
                    TypeSpecification type => [type.ElementType],
                    GenericInstanceMethod method => [method.ElementMethod, .. method.GenericArguments],
                    MethodReference method =>
                    [
                        method.DeclaringType,
                        method.ReturnType,
                        .. method.Parameters.Select(parameter => parameter.ParameterType),
                    ],
                    FieldReference field => [field.DeclaringType, field.FieldType],
                    _ => Array.Empty<object>(),
                }
            )
        ).SelectMany(Parts).Prepend(mention);

    [GeneratedRegex(@"^\|[^|]*\| `([A-Z][\w/]+)/` \|", RegexOptions.Multiline)]
    private static partial Regex FolderRow();
}
