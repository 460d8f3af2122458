namespace CoverPrune.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int TestsFailed = 1;
    public const int GateFailed = 2;
    public const int Unusable = 3;
    public const int Interrupted = 130;
}
