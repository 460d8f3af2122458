using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Reporting;

public sealed class SuggestionTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public SuggestionTests()
    {
        sandbox.Write(
            "Api.cs",
            """
            class Api { object Get(Reply reply, bool late) {
                if (reply.IsFailure)
                    return Http.Refuse(reply.Error);
                if (reply.IsFailure)
                    return null;
                if (reply.IsFailure)
                    return Http.Refuse(Http.Details(reply.Error));
                if (reply.IsFailure) return Http.Refuse(reply.Error);
                if (late) {
                    Audit.Note("Late.");
                    throw new IOException(); }
                return null; }
            Reply Pass(Reply reply) {
                if (!reply.Fine)
                    return reply;
                if (reply.IsFailure)
                    return new Reply(reply.Cause);
                if (reply.IsSuccess)
                    return reply;
                throw new IOException();
            } }
            record Reply(string Error) { public bool IsFailure, IsSuccess, Fine; public string Cause; }
            static class Http { public static object Refuse(object error) => error; public static object Details(string text) => text; }
            static class Audit { public static void Note(string text) => Console.WriteLine(text); }
            """
        );
        sandbox.Write("in.xml", Report([], Class("Api.cs", "3:0 5:0 7:0 8:1:1/2 10:0 12:0 15:0 17:0 19:0 20:0")));
    }

    [Theory]
    [InlineData(3, """ "failureFactories": ["Http.Refuse"] """)]
    [InlineData(7, """ "failureFactories": ["Http.Refuse", "Http.Details"] """)]
    [InlineData(10, """ "loggingMethods": ["Audit.Note"] """)]
    [InlineData(15, """ "successFlags": ["Reply.Fine"] """)]
    [InlineData(17, """ "errorMembers": ["Reply.Cause"] """)]
    public async Task The_key_that_is_named_prunes_the_line(int line, string entry)
    {
        (await ExplainAsync(line)).Is(0, $"{entry}in coverprune.json would prune it, which is right if");

        sandbox.Write("coverprune.json", $"{{{entry}}}");

        (await ExplainAsync(line)).Is(0, $"Api.cs:{line}  pruned by").Without("would prune");
    }

    [Theory]
    [InlineData(8, "{}", """ "failureFactories": ["Http.Refuse"] in coverprune.json would prune its exit""")]
    [InlineData(20, """{ "keepNewErrors": true }""", """ "keepNewErrors": false in""")]
    [InlineData(20, """{ "keepNewErrors": true }""", """ "programmingErrors": ["IOException"] in""")]
    [InlineData(20, """{ "disableRules": ["throw", "rethrow"] }""", """ "disableRules": ["rethrow"] in""")]
    public async Task A_setting_that_keeps_an_exit_is_named(int line, string configuration, string text)
    {
        sandbox.Write("coverprune.json", configuration);

        (await ExplainAsync(line)).Is(0, text);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(19)]
    public async Task Nothing_is_suggested_for_an_ordinary_return(int line) =>
        (await ExplainAsync(line)).Is(0, "never ran, and stays").Without("would prune");

    public void Dispose() => sandbox.Dispose();

    private Task<CommandResult> ExplainAsync(int line) =>
        sandbox.RunAsync("-l", "in.xml", "--explain", $"Api.cs:{line}");
}
