using System.Diagnostics;

namespace Shop.Billing;

/// <summary>Runs a program, and gives its exit code.</summary>
public delegate int RunCommand(string program, params string[] arguments);

public static class Command
{
    public static int Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
        using var process = Process.Start(start) ?? throw new InvalidOperationException($"{program} did not start.");
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode;
    }
}
