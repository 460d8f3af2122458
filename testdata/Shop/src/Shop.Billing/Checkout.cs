using System.Diagnostics;

namespace Shop.Billing;

public enum Delivery
{
    Pickup,
    Post,
}

public interface IPaymentGateway
{
    /// <summary>Gives the receipt number.</summary>
    Result<string> Charge(decimal amount);
}

public sealed class Checkout(IPaymentGateway gateway, Func<Cart, Result<decimal>> price)
{
    public Result<string> Pay(Cart cart, Delivery delivery)
    {
        var goods = price(cart);
        if (goods.IsFailure)
        {
            return Result.Fail<string>($"Cannot price the cart: {goods.Error}");
        }
        var amount = goods.Value + Fee(delivery);
        try
        {
            return gateway.Charge(amount);
        }
        catch (TimeoutException)
        {
            return gateway.Charge(amount);
        }
    }

    private static decimal Fee(Delivery delivery) =>
        delivery switch
        {
            Delivery.Pickup => 0m,
            Delivery.Post => 4.5m,
            _ => throw new UnreachableException(),
        };
}
