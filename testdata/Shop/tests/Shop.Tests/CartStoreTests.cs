using Xunit;

namespace Shop.Tests;

// A temporary folder for each test.
public sealed class CartStoreTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    private CartStore Store => new(Path.Combine(folder.FullName, "cart.json"));

    [Fact]
    public void AFirstVisitStartsWithAnEmptyCart() => Assert.Empty(Store.Load().Quantities);

    [Fact]
    public void ASavedCartComesBack()
    {
        var cart = new Cart();
        cart.Add("tea", 2);

        Store.Save(cart);

        Assert.Equal(2, Store.Load().Quantities["tea"]);
    }

    public void Dispose() => folder.Delete(recursive: true);
}
