namespace CoverPrune.Model;

/// <summary>Where a report lists a line. <c>Method</c> is empty for a line that stands under its class alone.</summary>
internal sealed record Member(string Assembly, string Class, string Method, string Signature)
{
    /// <summary>From a method's name as coverlet writes it: <c>System.Void Shop.Cart::Add(System.String)</c>.</summary>
    public static Member Parse(string assembly, string type, string fullName)
    {
        var name = fullName[(fullName.LastIndexOf(':') + 1)..];
        var open = name.IndexOf('(') is >= 0 and var index ? index : name.Length;
        return new Member(assembly, type, name[..open], name[open..]);
    }

    /// <summary>The one that lists a line which both have, whichever came first.</summary>
    public static Member First(Member first, Member second) => Compare(second, first) < 0 ? second : first;

    private static int Compare(Member first, Member second)
    {
        var order = string.CompareOrdinal(first.Assembly, second.Assembly);
        if (order == 0)
            order = (first.Method.Length == 0).CompareTo(second.Method.Length == 0);
        if (order == 0)
            order = string.CompareOrdinal(first.Class, second.Class);
        if (order == 0)
            order = string.CompareOrdinal(first.Method, second.Method);
        return order == 0 ? string.CompareOrdinal(first.Signature, second.Signature) : order;
    }
}
