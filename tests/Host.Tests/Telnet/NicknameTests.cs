using System.Globalization;
using CsCheck;
using Fairdice.Host.Terminals.Naming;
using Fairdice.Protocol;

namespace Fairdice.Host.Tests.Telnet;

public sealed class NicknameTests
{
    [Theory]
    [InlineData("ann", "ann")]
    [InlineData("Zoë", "Zoë")]
    [InlineData("Zoe\u0308", "Zoë")]
    [InlineData("Élodie_2", "Élodie_2")]
    [InlineData("Nguyễn", "Nguyễn")]
    [InlineData("Александра", "Александра")]
    [InlineData("Σοφία", "Σοφία")]
    [InlineData("山田さくら", "山田さくら")]
    [InlineData("김민준", "김민준")]
    [InlineData("प्रिया", "प्रिया")]
    [InlineData("مريم", "مريم")]
    [InlineData("You", "\"You\"")]
    public void A_name_is_shown_as_typed(string typed, string shown)
    {
        string name = Nicknames.Encode(typed).Value!;

        Assert.True(Names.IsValid(name));
        Assert.Equal(shown, Nicknames.Show(name));
    }

    [Theory]
    [InlineData("Zoë", "ZOË")]
    [InlineData("ace", "\u0430\u0441\u0435")]
    [InlineData("ann", "ａｎｎ")]
    [InlineData("TOM", "\u03A4\u039F\u039C")]
    [InlineData("ПАПА", "\u03A0\u0391\u03A0\u0391")]
    public void Names_that_look_alike_are_one_name(string first, string second) =>
        Assert.Equal(Nicknames.Encode(first).Value!, Nicknames.Encode(second).Value, ignoreCase: true);

    [Theory]
    [InlineData("\u0430nn")]
    [InlineData("ann\u200D")]
    [InlineData("ann\uFE0F")]
    [InlineData("ann\u0334")]
    [InlineData("\u0251nn")]
    [InlineData("ann lee")]
    [InlineData("\u3164")]
    [InlineData("")]
    public void A_name_that_could_pass_for_another_is_refused(string typed) => Assert.False(Nicknames.Encode(typed).Ok);

    [Theory]
    [InlineData("\u0430nn")]
    [InlineData("\u0430\u0441\u0435")]
    [InlineData("ann")]
    [InlineData("ann\u202E")]
    public void Such_a_name_is_not_decoded_when_it_comes_by_another_door(string forged)
    {
        string name = $"xn--{Punycode.Encode(forged)}";

        Assert.Equal(name, Nicknames.Show(name));
    }

    [Fact]
    public void Punycode_agrees_with_the_frameworks() =>
        Gen.Char["abzäöüéабвяあん山田"]
            .Array[1, 10]
            .Select(letters => new string(letters) + "ö")
            .Check(
                text =>
                {
                    Assert.Equal(new IdnMapping().GetAscii(text), $"xn--{Punycode.Encode(text)}");
                    Assert.Equal(text, Punycode.Decode(Punycode.Encode(text)));
                },
                cases: 500
            );
}
