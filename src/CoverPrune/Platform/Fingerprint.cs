using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace CoverPrune.Platform;

internal static class Fingerprint
{
    /// <summary>SHA-256 of the text as UTF-8 with LF line ends, so that checkouts on any system agree.</summary>
    public static string Of(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\n"))));

    /// <summary>Of the very characters, for use on this machine.</summary>
    public static string Exact(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(text.AsSpan())));
}
