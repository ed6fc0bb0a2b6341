using System.Globalization;
using Fairdice.Protocol.Parsing;
using Pidgin;
using static Fairdice.Protocol.Parsing.Tokens;
using static Fairdice.Protocol.Tray.TrayCommand;
using static Fairdice.Protocol.Tray.TrayLine;
using static Pidgin.Parser;

namespace Fairdice.Protocol.Tray;

/// <summary>Reads a tray's lines and commands. Hex stays as it was written, since headers are signed as text.</summary>
internal static class TrayParser
{
    private static readonly Parser<char, string> Hex64 = HexDigits(64, 64);

    private static readonly Parser<char, bool> HereOrAway = Keyword("here")
        .ThenReturn(true)
        .Or(Keyword("away").ThenReturn(false));

    private static readonly Parser<char, JoinMode> Mode = WordThat(word => TrayModes.Read(word.ToString()) is not null)
        .Select(word => TrayModes.Read(word)!.Value);

    private static readonly Parser<char, long> Value = WordThat(word => ReadValue(word) is not null)
        .Select(word => ReadValue(word)!.Value);

    private static readonly Parser<char, string> Tag = WordThat(TrayCommand.Once.IsTag);

    private static readonly Parser<char, CardPlace> Place = OneOf(
        System.Enum.GetValues<CardPlace>().Select(place => Keyword(place.ToString()).ThenReturn(place))
    );

    private static readonly VerbTable<TrayLine> Lines = new()
    {
        { "head", Map((number, hash, next) => new Head(number, hash, next), Number, Hex64, Hex64) },
        { "member", Map((name, mode, isHere) => new Member(name, mode, isHere), Name, Mode, HereOrAway) },
        { "maker", Name.Select(name => new Maker(name)) },
        { "locked", YesOrNo.Select(isLocked => new Locked(isLocked)) },
        { "open", Map((number, previous) => new Open(number, previous), Number, Hex64) },
        { "here", Name.Select(name => new Presence(name, IsHere: true)) },
        { "away", Name.Select(name => new Presence(name, IsHere: false)) },
        { "chat", Map((name, text) => new Chat(name, text), Name, Text) },
        { "call", Map((number, time, name, text) => new Call(number, time, name, text), Number, Word, Name, Text) },
        { "pledged", Map((number, name, digest) => new Pledged(number, name, digest), Number, Name, Hex64) },
        {
            "signed",
            Map((number, next, signature) => new Signed(number, next, signature), Number, Hex64, HexDigits(128, 128))
        },
        { "revealed", Map((number, name, text) => new Revealed(number, name, text), Number, Name, Hex64.OrDash()) },
        { "total", Map((number, value, detail) => new Total(number, value, detail), Number, Value, Text) },
        { "void", Map((number, names) => new Voided(number, [.. names]), Number, Name.AtLeastOnce()) },
        { "hidden", Map((number, salt, text) => new Hidden(number, salt, text), Number, Hex64, Text) },
        {
            "secret",
            Map((number, salt, usertext, text) => new Secret(number, salt, usertext, text), Number, Hex64, Hex64, Text)
        },
        { "once", Map((tag, number) => new TrayLine.Once(tag, number), Tag, Number) },
        { "declined", Map((tag, code, text) => new Declined(tag, new Refusal(code, text)), Tag, Word, Text) },
        {
            "deck",
            Map(
                (number, dealer, digest, mix, name, cards) => new Deck(number, dealer, digest, mix, name, cards),
                Number,
                Name,
                Hex64,
                OrUnknown(Hex64),
                Name,
                Text
            )
        },
        {
            "card",
            Map(
                (deck, position, place, holder, veil, face) => new Card(deck, position, place, holder, veil, face),
                Name,
                Number,
                Place,
                OrUnknown(Name),
                OrUnknown(Hex64),
                OrUnknown(Word)
            )
        },
        {
            "choice",
            Map(
                (round, name, veil, text) => new Choice(round, name, veil, text),
                Name,
                Name,
                OrUnknown(Hex64),
                Text.OrNull()
            )
        },
        {
            "hand",
            Map((deck, position, face, salt) => new Hand(deck, position, face, salt), Name, Number, Word, Hex64)
        },
        {
            "history",
            Keyword("begin")
                .Then(Map(TrayLine (from, previous) => new HistoryBegin(from, previous), Number, Hex64))
                .Or(Keyword("end").Then(Number).Select<TrayLine>(last => new HistoryEnd(last)))
        },
    };

    private static readonly VerbTable<TrayCommand> Commands = new()
    {
        {
            "pledge",
            "`pledge K DIGEST`, with 64 hex digits",
            Map((number, digest) => new Pledge(number, digest.ToUpperInvariant()), Number, Hex64)
        },
        {
            "reveal",
            "`reveal K USERTEXT`, with 64 hex digits",
            Map((number, usertext) => new Reveal(number, usertext), Number, Hex64)
        },
        { "secret", "`secret request K`", Keyword("request").Then(Number).Select(number => new SecretRequest(number)) },
        {
            HistoryRequest.Verb,
            "`history request FROM [TO]`, where entries count from 1",
            Keyword("request")
                .Then(Map((from, to) => new HistoryRequest(from, to), Number, Number.Or(Return(int.MaxValue))))
                .Assert(request => request.From >= 1 && request.To >= request.From)
        },
        {
            "once",
            $"`once TAG COMMAND`, where TAG is {TrayCommand.Once.TagRule}",
            Map(
                (tag, verb, arguments) => new TrayCommand.Once(tag, new Move(verb, arguments)),
                Tag,
                LowerCaseWord,
                TextOrNothing
            )
        },
    };

    /// <summary>Null for any line that is not one of the tray's.</summary>
    public static TrayLine? ReadLine(TableEvent line)
    {
        if (line is not TableEvent.GameLine game)
        {
            return null;
        }

        if (game.Verb != "past")
        {
            return Lines.Parse(game.ToString())?.Value;
        }

        return Lines.Parse(game.Arguments)?.Value is { } past ? new Past(past) : null;
    }

    /// <summary>Null for a verb that is not one of <see cref="TrayCommand"/>'s.</summary>
    public static Result<TrayCommand>? ReadCommand(Move move) => Commands.Parse(move.ToString());

    private static Parser<char, string?> OrUnknown(Parser<char, string> parser) =>
        Keyword("?").ThenReturn<string?>(null).Or(parser.Select<string?>(text => text));

    private static long? ReadValue(ReadOnlySpan<char> word) =>
        long.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value) ? value : null;
}
