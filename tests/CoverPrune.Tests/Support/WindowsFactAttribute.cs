namespace CoverPrune.Tests.Support;

/// <summary>A test that needs drives, a disk that ignores letter case, or files that cannot be replaced while in use.</summary>
internal sealed class WindowsFactAttribute : FactAttribute
{
    public WindowsFactAttribute() => Skip = OperatingSystem.IsWindows() ? null : "Windows only";
}
