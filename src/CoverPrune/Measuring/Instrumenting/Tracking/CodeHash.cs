using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CoverPrune.Platform;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace CoverPrune.Measuring.Instrumenting.Tracking;

/// <summary>
/// Hashes the code of a member so that only a change to that code changes the hash. Tokens become names. The positions in
/// the names that a compiler makes are counted anew within the member, so names that differed still do.
/// </summary>
internal sealed partial class CodeHash(ModuleDefinition module)
{
    private readonly Dictionary<MemberReference, string> names = [];
    private readonly Dictionary<string, int> positions = [];

    /// <param name="parts">A member, and the lambdas, local functions and state machines in it.</param>
    /// <param name="context">What else its code depends on.</param>
    public string Of(IEnumerable<MethodDefinition> parts, string context)
    {
        positions.Clear();
        var text = new StringBuilder(context);
        foreach (var (index, method) in parts.Index())
        {
            // A library may read the attributes and the parameters of a lambda. Those of the member are in its type's shape.
            text.Append('\n').Append(Settled(index == 0 ? "" : Shapes.Of(method, withNullability: true)));
            Append(text, method.Body);
        }
        return Fingerprint.Exact(text.ToString())[..32];
    }

    // <Total>b__3_0, <>c__DisplayClass3_0, <Total>g__Add|3_0, <0>__Parse, <>f__AnonymousType1
    [GeneratedRegex(@"(?<=>)\w?__[A-Za-z]*\d+(_\d+)?|\|\d+(_\d+)?|<\d+>")]
    private static partial Regex Position();

    private void Append(StringBuilder text, MethodBody body)
    {
        var places = body.Instructions.Index().ToDictionary(item => item.Item, item => item.Index);
        text.AppendJoin(',', body.Variables.Select(local => NameOf(local.VariableType)));
        foreach (var handler in body.ExceptionHandlers)
            text.AppendJoin(
                ',',
                new object?[]
                {
                    handler.HandlerType,
                    handler.CatchType,
                    handler.TryStart,
                    handler.TryEnd,
                    handler.FilterStart,
                    handler.HandlerStart,
                    handler.HandlerEnd,
                }.Select(TextOf)
            );
        foreach (var instruction in body.Instructions)
            text.Append('\n').Append(instruction.OpCode.Name).Append(' ').Append(TextOf(instruction.Operand));

        string? TextOf(object? operand) =>
            operand switch
            {
                Instruction target => $"{places[target]}",
                Instruction[] targets => string.Join(',', targets.Select(TextOf)),
                MemberReference member => NameOf(member),
                ParameterDefinition parameter => $"{parameter.Index}",
                string literal => $"{literal.Length}:{literal}",
                _ => Convert.ToString(operand, CultureInfo.InvariantCulture),
            };
    }

    private string NameOf(MemberReference member) =>
        Settled(
            names.TryGetValue(member, out var name)
                ? name
                : names[member] = $"{member.FullName} {(member.DeclaringType ?? member as TypeReference)?.Scope?.Name}"
        );

    private string Settled(string name) =>
        !name.Contains('<')
            ? name
            : Position()
                .Replace(name, position =>
                {
                    if (!positions.TryGetValue(position.Value, out var number))
                        positions[position.Value] = number = positions.Count;
                    return $"#{number}{PropertiesOf(position.Value)}";
                });

    // Only the type itself has the names of an anonymous type's properties.
    private string PropertiesOf(string position) =>
        position.StartsWith("f__Anonymous", StringComparison.Ordinal)
            ? string.Concat(
                module
                    .Types.Where(type => type.Name.Split('`')[0] == "<>" + position)
                    .SelectMany(type =>
                        type.Properties.Select(property => $" {property.Name}")
                            .Concat(
                                type.Methods.Select(method =>
                                    Position().Replace(Shapes.Of(method, withNullability: true), "")
                                )
                            )
                    )
            )
            : "";
}
