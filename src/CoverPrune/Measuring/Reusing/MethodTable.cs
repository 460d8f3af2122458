namespace CoverPrune.Measuring.Reusing;

/// <summary>
/// The methods that the traces of one project name, and which of them are still as they were. A method that has changed
/// gets a new place, so no trace is ever rewritten.
/// </summary>
internal sealed class MethodTable
{
    private readonly TrackedCode code;
    private readonly List<int?> numbers;
    private readonly Dictionary<int, int> places = [];

    public MethodTable(IEnumerable<KnownMethod> known, TrackedCode code)
    {
        (Known, this.code) = ([.. known], code);
        numbers = Known.ConvertAll(code.NumberOf);
        foreach (var (place, number) in numbers.Index().Where(item => item.Item is not null))
            places[number!.Value] = place;
    }

    public List<KnownMethod> Known { get; }

    public bool HasChanged(int place) => numbers[place] is null;

    /// <summary>Its number in the logs of this run. It must not have changed.</summary>
    public int NumberAt(int place) => numbers[place]!.Value;

    public int PlaceOf(int number)
    {
        if (places.TryGetValue(number, out var place))
            return place;
        Known.Add(new KnownMethod(code[number].Assembly.Key, code[number].Method));
        numbers.Add(number);
        return places[number] = Known.Count - 1;
    }

    public string Shown(int place) =>
        TrackedAssembly.Shown($"{Known[place].Outline.Type}::{Known[place].Outline.Name}");
}
