namespace Shop;

public sealed class Cart
{
    private readonly SortedDictionary<string, int> quantities = new(StringComparer.Ordinal);

    public IReadOnlyDictionary<string, int> Quantities => quantities;

    public void Add(string product, int quantity)
    {
        if (product.Length == 0 || quantity < 1)
        {
            throw new ArgumentException("A product and a positive quantity are required.");
        }
        quantities[product] = quantities.GetValueOrDefault(product) + quantity;
    }

    public Result<decimal> Total(Catalog catalog)
    {
        var total = 0m;
        foreach (var (product, quantity) in quantities)
        {
            var price = catalog.PriceOf(product);
            if (price.IsFailure)
                return price;
            total += price.Value * quantity;
        }
        return Result.Ok(total);
    }
}
