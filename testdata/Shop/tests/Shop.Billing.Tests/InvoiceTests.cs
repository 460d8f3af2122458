using System.Text;
using NUnit.Framework;

namespace Shop.Billing.Tests;

// A failing stream.
public class InvoiceTests
{
    [Test]
    public void EachProductGetsALine()
    {
        using var stream = new MemoryStream();

        Invoice.Write(TeaAndCake(), stream);

        Assert.That(Encoding.UTF8.GetString(stream.ToArray()), Is.EqualTo("1 x cake\n2 x tea\n"));
    }

    [Test]
    public void AFullDiskLeavesNothingBehind()
    {
        using var stream = new FullDisk(room: 10);

        Assert.Throws<IOException>(() => Invoice.Write(TeaAndCake(), stream));

        Assert.That(stream.Length, Is.Zero);
    }

    private static Cart TeaAndCake()
    {
        var cart = new Cart();
        cart.Add("tea", 2);
        cart.Add("cake", 1);
        return cart;
    }

    private sealed class FullDisk(int room) : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            if (Length + buffer.Length > room)
                throw new IOException("No space left on device.");
            base.Write(buffer);
        }
    }
}
