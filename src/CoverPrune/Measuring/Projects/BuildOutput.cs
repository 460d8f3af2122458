using System.Text.RegularExpressions;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Projects;

/// <summary>
/// What MSBuild has printed, with the warnings told apart. They start as in <c>Cart.cs(3,5): warning CS0168:</c> in any
/// language. MSBuild repeats each in its summary, and for each framework.
/// </summary>
internal sealed partial class BuildOutput(ProcessResult result)
{
    private readonly ILookup<bool, string> lines = result.AllText.Split('\n').ToLookup(Warning().IsMatch);

    public int Warnings => lines[true].Select(line => Warning().Match(line).Value).Distinct().Count();

    /// <summary>For a build that failed, whose errors would be lost among the warnings.</summary>
    public string Errors =>
        string.Join('\n', lines[false].Select(line => line.TrimEnd()).Where(line => line.Length > 0).Distinct());

    [GeneratedRegex(@"^(?!.*: (\w+ )?error\b).*?: (\w+ )?warning( [A-Za-z]+\d+)? ?:")]
    private static partial Regex Warning();
}
