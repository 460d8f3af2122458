namespace CoverPrune.Tests.Support;

/// <summary>A test that needs signals, devices, or file names that other systems refuse.</summary>
internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Linux only";
}
