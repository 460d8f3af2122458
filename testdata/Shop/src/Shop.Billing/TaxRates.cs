using System.Globalization;

namespace Shop.Billing;

/// <summary>The tax rate, from a clone of the repository that accounting keeps it in.</summary>
public sealed class TaxRates(string clone, RunCommand run)
{
    public Result<decimal> Latest()
    {
        var exitCode = run("git", "-C", clone, "pull", "--quiet", "--ff-only");
        if (exitCode != 0)
            return Result.Fail<decimal>($"git pull ended with {exitCode}.");
        return Result.Ok(decimal.Parse(File.ReadAllText(Path.Combine(clone, "rate")), CultureInfo.InvariantCulture));
    }
}
