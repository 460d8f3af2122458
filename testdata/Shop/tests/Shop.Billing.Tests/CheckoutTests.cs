using NUnit.Framework;

namespace Shop.Billing.Tests;

// An interface and a delegate as seams.
public class CheckoutTests
{
    [Test]
    public void PostCostsAFee() =>
        Assert.That(Pay(new Gateway(timeouts: 0), Delivery.Post).Value, Is.EqualTo("1450 cents"));

    [Test]
    public void ATimeoutIsTriedAgain() =>
        Assert.That(Pay(new Gateway(timeouts: 1), Delivery.Pickup).Value, Is.EqualTo("1000 cents"));

    private static Result<string> Pay(Gateway gateway, Delivery delivery) =>
        new Checkout(gateway, _ => Result.Ok(10m)).Pay(new Cart(), delivery);

    private sealed class Gateway(int timeouts) : IPaymentGateway
    {
        public Result<string> Charge(decimal amount) =>
            timeouts-- > 0 ? throw new TimeoutException() : Result.Ok($"{(int)(amount * 100)} cents");
    }
}
