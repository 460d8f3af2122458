using System.IO.Abstractions.TestingHelpers;
using Xunit;

namespace Shop.Tests;

// An in-memory file system.
public class CatalogTests
{
    private readonly Catalog catalog = new(
        new MockFileSystem(new Dictionary<string, MockFileData> { ["prices/tea"] = "3.50" }),
        "prices"
    );

    [Fact]
    public void AnUnknownProductIsRefused() => Assert.Equal("We do not sell coffee.", catalog.PriceOf("coffee").Error);

    [Fact]
    public void ACartAddsUpItsPrices()
    {
        var cart = new Cart();
        cart.Add("tea", 1);
        cart.Add("tea", 2);

        Assert.Equal(10.50m, cart.Total(catalog).Value);
    }
}
