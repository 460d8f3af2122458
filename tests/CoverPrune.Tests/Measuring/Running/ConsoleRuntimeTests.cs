using CoverPrune.Measuring.Running;

namespace CoverPrune.Tests.Measuring.Running;

public sealed class ConsoleRuntimeTests
{
    [Fact]
    public void The_consoles_own_settings_are_kept()
    {
        using var sdk = new Sandbox();
        sdk.Write(
            "vstest.console.runtimeconfig.json",
            """{ "runtimeOptions": { "tfm": "net10.0", "configProperties": { "System.GC.Concurrent": true } } }"""
        );

        var settings = ConsoleRuntime.SettingsFor(sdk["vstest.console.dll"]);

        Assert.StartsWith(
            """{"runtimeOptions":{"tfm":"net10.0","configProperties":{"System.GC.Concurrent":true,"System.Runtime.TieredPGO":false,""",
            settings
        );
    }

    [Theory]
    [InlineData(null)]
    [InlineData("{")]
    [InlineData("[]")]
    [InlineData("null")]
    [InlineData("{}")]
    [InlineData("""{ "runtimeOptions": {} }""")]
    public void Settings_that_are_not_as_expected_are_left_alone(string? text)
    {
        using var sdk = new Sandbox();
        if (text is not null)
            sdk.Write("vstest.console.runtimeconfig.json", text);

        Assert.Null(ConsoleRuntime.SettingsFor(sdk["vstest.console.dll"]));
    }
}
