using System.Text;

namespace CoverPrune.Benchmarks;

/// <summary>Reports of a corpus as coverlet writes Cobertura, each of which runs three methods in ten.</summary>
internal static class Reports
{
    public static void Write(string folder, Corpus corpus, List<Service> services, int count)
    {
        Directory.CreateDirectory(Path.Combine(folder, "reports"));
        for (var index = 0; index < count; index++)
        {
            using var report = new StreamWriter(Path.Combine(folder, "reports", $"{index}.xml"));
            report.Write(
                $"""
                <?xml version="1.0" encoding="utf-8"?>
                <coverage line-rate="0.3" branch-rate="0.3" version="1.9" timestamp="{1_800_000_000
                    + index}" lines-covered="1" lines-valid="1" branches-covered="1" branches-valid="1">
                  <sources><source>{folder}/</source></sources>
                  <packages><package name="Lib" line-rate="0.3" branch-rate="0.3" complexity="1"><classes>

                """
            );
            foreach (var service in services)
                WriteClass(report, corpus, service);
            report.Write("</classes></package></packages></coverage>");
        }
    }

    private static void WriteClass(StreamWriter report, Corpus corpus, Service service)
    {
        var (name, methods) = service;
        var all = new StringBuilder();
        var number = 1;
        report.Write(
            $"""        <class name="Company.Product.{name}" filename="Lib/{name}.cs" line-rate="0.3" branch-rate="0.3" complexity="80"><methods>{'\n'}"""
        );
        foreach (var (index, method) in methods.Index())
        {
            var hits = corpus.Hits(method, tenths: 3);
            var lines = string.Concat(method.Select(line => Line(++number, line[0], hits)));
            report.Write(
                $"""            <method name="Handle{index}" signature="(System.String,System.Int32)" line-rate="0.3" branch-rate="0.3" complexity="4"><lines>{'\n'}{lines}</lines></method>{'\n'}"""
            );
            all.Append(lines);
        }
        report.Write($"</methods><lines>\n{all}</lines></class>\n");
    }

    private static string Line(int number, char mark, int hits)
    {
        var taken =
            hits == 0 ? 0
            : mark == '?' ? 1
            : 2;
        return mark switch
        {
            ' ' => "",
            '+' or '-' =>
                $"""        <line number="{number}" hits="{(mark == '+' ? hits : 0)}" branch="False" />{'\n'}""",
            _ =>
                $"""        <line number="{number}" hits="{hits}" branch="True" condition-coverage="{taken * 50}% ({taken}/2)"><conditions><condition number="{number % 40}" type="jump" coverage="{taken * 50}%" /></conditions></line>{'\n'}""",
        };
    }
}
