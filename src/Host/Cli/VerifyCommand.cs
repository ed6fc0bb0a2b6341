using System.CommandLine;
using Fairdice.Engine;
using Fairdice.Engine.Games;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Verifying;
using Fairdice.Host.Cli.Trays;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary><c>fairdice verify</c>.</summary>
internal sealed class VerifyCommand(Terminal terminal)
{
    private const int Unreadable = 2;

    // A long game is told by its start and its end, unless --all is given.
    private const int LinesAtEachEnd = 150;

    private readonly Argument<string> _source = new("receipt")
    {
        Description = "A file, an http(s) URL, or - for standard input.",
    };
    private readonly Argument<string?> _other = new("other")
    {
        Description = "Another record of the same tray, to find whether the server has forked its ledger.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> _key = ClientFlags.Text(
        "--key",
        "HEX",
        "The server's public key, which must have signed the receipt."
    );
    private readonly Option<string> _myDigest = ClientFlags.Text(
        "--my-digest",
        "HEX",
        "Your digest, which one of the seats must hold."
    );
    private readonly Option<string> _password = ClientFlags.Text(
        "--password",
        "TEXT",
        "The server's password, for a URL. [or FAIRDICE_PASSWORD]"
    );
    private readonly Option<string> _trust = ClientFlags.Text(
        "--trust",
        "FILE",
        "A PEM certificate to trust, for an https URL."
    );
    private readonly Option<bool> _all = new("--all") { Description = "Tell all of a long game." };

    public static Command Create(Terminal terminal) => new VerifyCommand(terminal).Build();

    private static string? ReadHex(ParseResult parsed, Option<string> flag, params int[] lengths)
    {
        string? hex = parsed.GetValue(flag)?.Trim();
        return hex is null || lengths.Any(length => Hex.IsHex(hex, length))
            ? hex
            : throw new PlainException($"{flag.Name} must be {string.Join(" or ", lengths)} hex digits.", Unreadable);
    }

    private static List<string> Shorten(List<string> account)
    {
        int leftOut = account.Count - (2 * LinesAtEachEnd);
        return leftOut <= 1
            ? account
            :
            [
                .. account[..LinesAtEachEnd],
                $"... {leftOut} more lines; --all shows them ...",
                .. account[^LinesAtEachEnd..],
            ];
    }

    private Command Build()
    {
        const string Summary =
            "Check a receipt, or a tray's certificate or ledger, and tell what it holds. "
            + "Exits 0 for a sound ledger or a sound receipt of a fair game, 1 for any other, 2 for unreadable input.";
        var command = new Command("verify", Summary) { _source, _other, _key, _myDigest, _password, _trust, _all };
        var games = new GamesFlag(command, terminal);
        command.SetAction((parsed, cancellation) => RunAsync(parsed, games.Load(parsed), cancellation));
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, KnownGames games, CancellationToken cancellation)
    {
        var wanted = new Wanted(
            ReadHex(parsed, _key, 64),
            ReadHex(parsed, _myDigest, 64, 48),
            parsed.GetValue(_all),
            games
        );
        string? password = parsed.GetValue(_password) ?? terminal.Variable("FAIRDICE_PASSWORD");
        using var source = new ReceiptSource(terminal, password, ClientFlags.LoadCertificates(parsed.GetValue(_trust)));
        if (parsed.GetValue(_other) is not { } other)
        {
            return await VerifyAsync(source, parsed.GetRequiredValue(_source), wanted, null, cancellation) ? 0 : 1;
        }

        var comparison = new LedgerComparison();
        bool areSound = true;
        foreach (string from in (string[])[parsed.GetRequiredValue(_source), other])
        {
            terminal.Out.WriteLine($"In {WireText.Clean(from)}:");
            areSound &= await VerifyAsync(source, from, wanted, comparison, cancellation);
            terminal.Out.WriteLine();
        }

        if (!comparison.AreOfOneTray)
        {
            throw new PlainException(
                "Those two are not records of one tray under one key, so they cannot be compared.",
                Unreadable
            );
        }

        return comparison.Conclude(terminal.Out) && areSound ? 0 : 1;
    }

    private async Task<bool> VerifyAsync(
        ReceiptSource source,
        string from,
        Wanted wanted,
        LedgerComparison? comparison,
        CancellationToken cancellation
    )
    {
        string kind = "a receipt";
        try
        {
            var document = await SavedDocument.OpenAsync(await source.OpenAsync(from, cancellation), cancellation);
            if (!document.HoldsCertificates)
            {
                var report = VerifyReceipt(await ReceiptSource.ReadAllAsync(document.Content, cancellation), wanted);
                comparison?.Add(report);
                return report.IsFair;
            }

            kind = "a certificate or a ledger";
            var ledger = new LedgerReport(terminal.Out, wanted.Key, wanted.MyDigest, wanted.TellsAll);
            await foreach (var certificate in document.ReadCertificatesAsync(cancellation))
            {
                var line = ledger.Add(certificate);
                comparison?.Add(ledger.Tray, line);
            }

            return ledger.Conclude();
        }
        catch (FormatException unreadable)
        {
            string what = from == "-" ? "The input" : from;
            throw new PlainException($"{what} is not {kind}: {unreadable.Message.TrimEnd('.')}.", Unreadable);
        }
        catch (Exception problem) when (ReceiptSource.IsFailure(problem, cancellation))
        {
            throw new PlainException(
                $"Cannot read {from}: {WireText.Clean(problem.Message).TrimEnd('.')}.",
                Unreadable
            );
        }
    }

    private ReceiptReport VerifyReceipt(byte[] file, Wanted wanted)
    {
        var replayed = new List<(int, TableEvent)>();
        var report = ReceiptVerifier.Verify(file, wanted.Key, wanted.MyDigest, wanted.Games, (seat, line) =>
            replayed.Add((seat, line))
        );
        List<string> account =
            report.IsSound && !TrayReceipt.IsOfTray(report.Receipt)
                ? [.. GameAccount.Of(report.Receipt, replayed)]
                : [];
        if (account.Count > 0)
        {
            account = ["", .. wanted.TellsAll ? account : Shorten(account), ""];
        }

        foreach (string line in ReceiptText.Explain(report, account))
        {
            terminal.Out.WriteLine(line);
        }

        return report;
    }

    private sealed record Wanted(string? Key, string? MyDigest, bool TellsAll, KnownGames Games);
}
