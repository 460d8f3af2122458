public class Cart(int size)
{
    public int Size { get; set; } = size;

    public static int Limit(int count)
    {
        if (count > 9 && Environment.GetEnvironmentVariable("SIZE")?.Length == 1)
            return 9;
        if (count > 8)
            return 9;
        var sum = Array.Empty<int?>().Sum(item => -item!.Value + 1);
        return count switch
        {
            1 => sum,
            _ => $"Café \"{count}\"".Length,
        };
    }
}
