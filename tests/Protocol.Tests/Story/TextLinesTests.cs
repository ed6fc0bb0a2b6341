using System.Text;
using CsCheck;
using Fairdice.Protocol.Story;

namespace Fairdice.Protocol.Tests.Story;

public class TextLinesTests
{
    private static readonly string[] Pieces =
    [
        "<",
        "b>",
        "<lt>",
        "<commit>",
        "<slot ",
        "7>",
        "\\",
        "n",
        "\n",
        " ",
        "\"",
        "😀",
        new string('é', 700),
        $"{Marks.BoldOn}",
        $"{Marks.Commit}",
        $"{Marks.Paragraph}",
        $"{Marks.Slot}12{Marks.Slot}",
    ];

    [Fact]
    public void Any_text_comes_back_whole_from_lines_that_fit() =>
        Gen.Int[0, Pieces.Length - 1]
            .Select(index => Pieces[index])
            .Array[1, 80]
            .Check(pieces =>
            {
                string marked = string.Concat(pieces);
                var lines = TextLines.Write(3, marked).ToList();
                Assert.All(lines, line =>
                    Assert.InRange(
                        new UTF8Encoding(false, throwOnInvalidBytes: true).GetByteCount(
                            $"G {new string('g', 32)} | P {line}\r\n"
                        ),
                        1,
                        4096
                    )
                );
                Assert.All(lines, line => Assert.Equal(WireText.Clean(line.Arguments), line.Arguments));
                Assert.Equal(marked, string.Concat(lines.Select(line => TextLines.Read(line.Arguments)!.Value.Marked)));
            });
}
