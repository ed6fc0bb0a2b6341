using System.CommandLine;
using Fairdice.Engine;
using Fairdice.Engine.Verifying;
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
            "Check a receipt, and tell its game. "
            + "Exits 0 for a sound receipt of a fair game, 1 for any other, 2 for unreadable input.";
        var command = new Command("verify", Summary) { _source, _key, _myDigest, _password, _trust, _all };
        command.SetAction(RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string from = parsed.GetRequiredValue(_source);
        string? key = ReadHex(parsed, _key, 64);
        string? myDigest = ReadHex(parsed, _myDigest, 64, 48);
        string? password = parsed.GetValue(_password) ?? terminal.Variable("FAIRDICE_PASSWORD");
        var source = new ReceiptSource(terminal, password, ClientFlags.LoadCertificate(parsed.GetValue(_trust)));
        try
        {
            return Verify(await source.ReadAsync(from, cancellation), key, myDigest, parsed.GetValue(_all));
        }
        catch (FormatException unreadable)
        {
            string what = from == "-" ? "The input" : from;
            throw new PlainException($"{what} is not a receipt: {unreadable.Message.TrimEnd('.')}.", Unreadable);
        }
        catch (Exception problem) when (ReceiptSource.IsFailure(problem, cancellation))
        {
            throw new PlainException(
                $"Cannot read {from}: {WireText.Clean(problem.Message).TrimEnd('.')}.",
                Unreadable
            );
        }
    }

    private int Verify(byte[] file, string? key, string? myDigest, bool tellsAll)
    {
        var replayed = new List<(int, TableEvent)>();
        var report = ReceiptVerifier.Verify(file, key, myDigest, (seat, line) => replayed.Add((seat, line)));
        List<string> account = report.IsSound ? [.. GameAccount.Of(report.Receipt, replayed)] : [];
        if (account.Count > 0)
        {
            account = ["", .. tellsAll ? account : Shorten(account), ""];
        }

        foreach (string line in ReceiptText.Explain(report, account))
        {
            terminal.Out.WriteLine(line);
        }

        return report.IsFair ? 0 : 1;
    }
}
