using System.Text.RegularExpressions;
using CoverPrune.Model;
using Mono.Cecil;

namespace CoverPrune.Code.Binaries;

/// <summary>
/// Gives the methods of one module their <see cref="MethodId"/>. A compiler names what it makes by positions, which move
/// when other members are added, so such a method is named after the one whose code leads to it.
/// </summary>
/// <example>
/// <code><![CDATA[
/// int Total(int[] prices) => prices.Sum(price => price * 2);
///
/// Cart::Total(Int32[])                  ldftn Cart/<>c::<Total>b__3_0
/// Cart/<>c::<Total>b__3_0(Int32)     3 is the position of Total in Cart
/// ]]></code>
/// The first is <c>Total(System.Int32[]) System.Int32</c>, and the lambda is the same with <c>/1</c> behind it.
/// </example>
internal sealed partial class MethodIds
{
    private readonly Dictionary<MethodDefinition, MethodId> ids = [];

    public MethodId Of(MethodDefinition method)
    {
        if (!ids.ContainsKey(method))
            NameAllIn(HomeOf(method.DeclaringType));
        return ids[method];
    }

    /// <summary>The nearest type that someone wrote.</summary>
    public static TypeDefinition HomeOf(TypeDefinition type) =>
        type.IsNested && IsMade(type) ? HomeOf(type.DeclaringType) : type;

    /// <summary>Whether it is a lambda, a local function or a method of a state machine.</summary>
    public static bool IsPart(MethodDefinition method) =>
        HomeOf(method.DeclaringType) != method.DeclaringType || HasAPosition().IsMatch(method.Name);

    /// <summary>The named ones hold the lambdas that capture nothing in C# and in Visual Basic, and delegates for methods.</summary>
    public static bool IsMade(TypeReference type) =>
        type.Name is "<>c" or "_Closure$__" or "<>O" || HasAPosition().IsMatch(type.Name);

    private static IEnumerable<MethodDefinition> MethodsOf(TypeDefinition type) =>
        type.Methods.Concat(type.NestedTypes.Where(IsMade).SelectMany(MethodsOf));

    private static string SignatureOf(MethodDefinition method) =>
        $"{method.Name}{(method.HasGenericParameters ? $"`{method.GenericParameters.Count}" : "")}({string.Join(',', method.Parameters.Select(parameter => parameter.ParameterType.FullName))}) {method.ReturnType.FullName}";

    /// <summary>The methods that a body names, and all those of the closures and state machines that it uses.</summary>
    private static IEnumerable<MethodDefinition> UsedBy(MethodDefinition method) =>
        (method.HasBody ? method.Body.Instructions : [])
            .Select(instruction => instruction.Operand)
            .OfType<MemberReference>()
            .SelectMany(member =>
                member.DeclaringType?.GetElementType() is not TypeDefinition type ? []
                : HasAPosition().IsMatch(type.Name) ? type.Methods
                : HasAPosition().IsMatch(member.Name) ? type.Methods.Where(other => other.Name == member.Name)
                : []
            );

    // <Total>b__3_0, <Total>g__Add|3_0, <>c__DisplayClass3_0, <Total>d__3; _Lambda$__0, VB$StateMachine_3_Total; total@12
    [GeneratedRegex(@"^<.*(__(DisplayClass)?|\|)\d|\$(__|StateMachine_)\d|@\d")]
    private static partial Regex HasAPosition();

    private void NameAllIn(TypeDefinition home)
    {
        var made = MethodsOf(home).Where(IsPart).ToList();
        var unnamed = made.ToHashSet();
        var counts = new Dictionary<string, int>();
        // In an order that no move changes, since several constructors share the lambdas of initializers.
        foreach (
            var (method, name) in home
                .Methods.Except(made)
                .Select(method => (method, Name: SignatureOf(method)))
                .OrderBy(item => item.Name, StringComparer.Ordinal)
        )
            NameWithItsParts(method, name);
        // Nothing leads to a local function that is never called.
        foreach (var method in made.Where(unnamed.Remove))
            NameWithItsParts(method, "?" + string.Concat(method.Name.Where(letter => !char.IsAsciiDigit(letter))));

        void NameWithItsParts(MethodDefinition owner, string name)
        {
            List<MethodDefinition> parts = [owner];
            for (var index = 0; index < parts.Count && unnamed.Count > 0; index++)
                parts.AddRange(UsedBy(parts[index]).Where(unnamed.Remove));
            foreach (var part in parts)
            {
                var number = counts[name] = counts.GetValueOrDefault(name, -1) + 1;
                ids[part] = new MethodId(home.FullName, number == 0 ? name : $"{name}/{number}");
            }
        }
    }
}
