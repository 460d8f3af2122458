using System.Text;

namespace Shop.Billing;

public static class Invoice
{
    /// <summary>Leaves no half-written invoice behind.</summary>
    public static void Write(Cart cart, Stream stream)
    {
        if (!stream.CanSeek)
            throw new ArgumentException("The stream must be seekable.", nameof(stream));
        try
        {
            foreach (var (product, quantity) in cart.Quantities)
                stream.Write(Encoding.UTF8.GetBytes($"{quantity} x {product}\n"));
        }
        catch (IOException)
        {
            stream.SetLength(0);
            throw;
        }
    }
}
