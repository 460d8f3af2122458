namespace CoverPrune.Tests.Support;

internal static class Repositories
{
    public static Task<string> GitAsync(this Sandbox sandbox, params string[] arguments) =>
        sandbox.ExecuteAsync(
            "git",
            [
                "-c",
                "user.name=Test",
                "-c",
                "user.email=test@example.com",
                "-c",
                "commit.gpgSign=false",
                "-c",
                "protocol.file.allow=always",
                .. arguments,
            ]
        );

    public static async Task CommitAsync(this Sandbox sandbox, string folder = ".")
    {
        await sandbox.GitAsync("-C", folder, "add", "--all");
        await sandbox.GitAsync("-C", folder, "commit", "--quiet", "--allow-empty", "--message", "Change");
    }

    /// <summary>Commits the folder to main, pushes that to a remote beside it, and starts a branch.</summary>
    public static async Task PublishAsync(this Sandbox sandbox)
    {
        sandbox.Write(".gitignore", "bin/\nobj/\n*.xml\n");
        await sandbox.GitAsync("init", "--quiet", "--initial-branch", "main");
        await sandbox.CommitAsync();
        await sandbox.GitAsync("clone", "--quiet", "--bare", ".", "../remote.git");
        await sandbox.GitAsync("remote", "add", "origin", sandbox["../remote.git"]);
        await sandbox.GitAsync("fetch", "--quiet");
        await sandbox.GitAsync("checkout", "--quiet", "-b", "work");
    }
}
