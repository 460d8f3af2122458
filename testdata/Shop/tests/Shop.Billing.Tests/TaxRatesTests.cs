using System.ComponentModel;
using NUnit.Framework;

namespace Shop.Billing.Tests;

public class TaxRatesTests
{
    private DirectoryInfo folder = null!;

    [SetUp]
    public void MakeFolder() => folder = Directory.CreateTempSubdirectory();

    [TearDown]
    public void DeleteFolder()
    {
        // git's objects are read-only, which stops a delete on Windows.
        foreach (var file in folder.EnumerateFiles("*", SearchOption.AllDirectories))
            file.IsReadOnly = false;
        folder.Delete(recursive: true);
    }

    // A faked process.
    [TestCase(0, null)]
    [TestCase(128, "git pull ended with 128.")]
    public void TheExitCodeDecides(int exitCode, string? error)
    {
        File.WriteAllText(Path.Combine(folder.FullName, "rate"), "0.19");

        var rate = new TaxRates(folder.FullName, (_, _) => exitCode).Latest();

        Assert.That(rate.Error, Is.EqualTo(error));
    }

    [Test]
    public void ARealProcessGivesItsExitCode() => Assert.That(Command.Run("dotnet", "--list-runtimes"), Is.Zero);

    // A local git remote.
    [Test]
    public void ANewRateArrivesUntilTheRemoteIsGone()
    {
        var (remote, clone) = (folder.CreateSubdirectory("remote").FullName, Path.Combine(folder.FullName, "clone"));
        Git(remote, "init", "--quiet");
        Publish(remote, "0.19");
        Git(remote, "clone", "--quiet", remote, clone);
        Publish(remote, "0.21");
        var rates = new TaxRates(clone, Command.Run);

        Assert.That(rates.Latest().Value, Is.EqualTo(0.21m));
        Directory.Move(remote, remote + "-gone");
        Assert.That(rates.Latest().IsFailure);
    }

    private static void Publish(string remote, string rate)
    {
        File.WriteAllText(Path.Combine(remote, "rate"), rate);
        Git(remote, "add", "rate");
        Git(
            remote,
            "-c",
            "user.name=Test",
            "-c",
            "user.email=test@example.com",
            "-c",
            "commit.gpgSign=false",
            "commit",
            "--quiet",
            "-m",
            rate
        );
    }

    private static void Git(string folder, params string[] arguments)
    {
        try
        {
            Assert.That(Command.Run("git", ["-C", folder, .. arguments]), Is.Zero);
        }
        catch (Win32Exception)
        {
            Assert.Ignore("git is not installed.");
        }
    }
}
