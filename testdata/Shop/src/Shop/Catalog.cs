using System.Globalization;
using System.IO.Abstractions;

namespace Shop;

/// <summary>Prices, one file for each product.</summary>
public sealed class Catalog(IFileSystem files, string folder)
{
    public Result<decimal> PriceOf(string product)
    {
        try
        {
            var text = files.File.ReadAllText(files.Path.Combine(folder, product));
            return Result.Ok(decimal.Parse(text, CultureInfo.InvariantCulture));
        }
        catch (FileNotFoundException)
        {
            return Result.Fail<decimal>($"We do not sell {product}.");
        }
        catch (FormatException error)
        {
            throw new InvalidDataException($"The price of {product} is damaged.", error);
        }
    }
}
