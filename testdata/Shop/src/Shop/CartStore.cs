using System.Text.Json;

namespace Shop;

/// <summary>Keeps a customer's cart between visits.</summary>
public sealed class CartStore(string path)
{
    public void Save(Cart cart) => File.WriteAllText(path, JsonSerializer.Serialize(cart.Quantities));

    public Cart Load()
    {
        var cart = new Cart();
        try
        {
            var saved = JsonSerializer.Deserialize<Dictionary<string, int>>(File.ReadAllText(path));
            foreach (var (product, quantity) in saved ?? throw new InvalidDataException($"{path} holds no cart."))
                cart.Add(product, quantity);
            return cart;
        }
        catch (FileNotFoundException)
        {
            return cart;
        }
    }
}
