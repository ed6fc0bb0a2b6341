using Fairdice.ClientLib;
using Fairdice.Engine.Notation;
using Fairdice.Engine.Tray;
using Fairdice.Host.Terminals.Naming;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Host.Cli.Trays;

/// <summary>
/// A checking member in a terminal. It shows each entry once it is checked, and sends what a person types.
/// </summary>
internal sealed class TraySession(TrayMember member, Terminal terminal)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly TextWriter _output = TextWriter.Synchronized(terminal.Out);
    private bool _wasWarned;

    /// <summary>Opens a tray with these terms and joins it, unless the state file is in one already.</summary>
    public static async Task<TrayMember> OpenAsync(FairdiceClient client, Terms options, CancellationToken cancellation)
    {
        string game = client.Trays is [var unfinished, ..]
            ? unfinished
            : await client.NewTableAsync(TrayTerms.Rules, options.ToString(), cancellation);
        return await client.JoinTrayAsync(game, cancellation);
    }

    /// <summary>Null if the table is not a tray: any other takes <c>join request check</c> for bad syntax.</summary>
    public static async Task<TrayMember?> TryJoinAsync(
        FairdiceClient client,
        string game,
        CancellationToken cancellation
    )
    {
        try
        {
            return await client.JoinTrayAsync(game, cancellation);
        }
        catch (RefusedException refused) when (refused.Refusal.Code == ErrorCodes.Syntax)
        {
            return null;
        }
    }

    /// <summary>Stays until the input ends, the tray closes or Ctrl-C. The exit code is 1 after any warning.</summary>
    /// <param name="readsInput">False for a bot, which only adds its secret to each roll and keeps watch.</param>
    /// <param name="interrupted">Makes the member leave.</param>
    public async Task<int> RunAsync(bool readsInput, CancellationToken interrupted)
    {
        Greet(readsInput);
        var showing = ShowAsync();
        if (readsInput)
        {
            _ = Task.Run(ReadAsync, CancellationToken.None);
        }

        try
        {
            await showing.WaitAsync(interrupted);
        }
        catch (OperationCanceledException)
        {
            using var patience = new CancellationTokenSource(Patience);
            await member.LeaveAsync(patience.Token);
            await showing;
        }

        Say($"The tray's ledger is at /ledgers/{member.Id} on the server's HTTP door.");
        return _wasWarned ? 1 : 0;
    }

    private void Say(string line) => _output.WriteLine(Nicknames.ShowAll(line));

    private void Greet(bool readsInput)
    {
        Say(
            $"This is the tray {member.Game}, made by {member.Company.Maker}. Friends join with `fairdice play {member.Game}`."
        );
        Say($"Its terms are {member.Terms}.");
        ShowMembers();
        ShowBoard(otherwise: null);
        if (member.Terms["insecure"] is not null)
        {
            Say("This is a test server, whose secrets anyone can work out. Nothing here is fair.");
        }

        if (readsInput)
        {
            Say("Type dice, such as `2d6+3 damage`; `help` has more, and `quit` leaves.");
        }
    }

    private void ShowMembers()
    {
        var names = member.Company.Members.Select(each => each.IsHere ? each.Name : $"{each.Name} (away)");
        Say($"Its members: {TrayWords.List(names)}.");
    }

    private void ShowBoard(string? otherwise)
    {
        foreach (string? line in member.Board.Describe(name => name).DefaultIfEmpty(otherwise).OfType<string>())
        {
            Say(line);
        }
    }

    private static bool IsFarewell(string line) => line.ToLowerInvariant() is "leave" or "closing" or "quit" or "exit";

    private async Task ShowAsync()
    {
        await foreach (var news in member.Events)
        {
            _wasWarned |= news is TrayEvent.Warned;
            Say($"{news}");
        }
    }

    private async Task ReadAsync()
    {
        using var input = new StreamReader(terminal.OpenInput());
        while ((await input.ReadLineAsync())?.Trim() is { } line && !IsFarewell(line))
        {
            try
            {
                await TakeAsync(TrayNames.EncodeIn(line));
            }
            catch (RefusedException refused)
            {
                Refuse(refused.Refusal);
            }
        }

        await member.LeaveAsync();
    }

    private async Task TakeAsync(string line)
    {
        switch (TableCommandParser.Parse(line).Value)
        {
            case Move { Verb: "help" }:
                ShowHelp();
                break;
            case Move { Verb: "who" }:
                ShowMembers();
                break;
            case Move { Verb: "hand" or "look" }:
                ShowBoard(otherwise: "No deck or round is open.");
                break;
            case TableCommand.Say say:
                member.Say(say.Text);
                break;
            case TableCommand.JoinRespond answer:
                member.Answer(new TrayEvent.Knocked(answer.Name), answer.Admit);
                break;
            case var _ when line.Length > 0:
                await EnterAsync(DiceRoll.LooksLikeDice(line) ? member.RollAsync(line) : member.EnterAsync(line));
                break;
        }
    }

    // A roll that waits for someone's reveal must not keep this person from typing.
    private async Task EnterAsync(Task<TrayEntry> entering)
    {
        try
        {
            await entering.WaitAsync(Patience);
        }
        catch (TimeoutException)
        {
            Say("That waits for the other members.");
            _ = entering.ContinueWith(
                late => Refuse((late.Exception?.InnerException as RefusedException)?.Refusal),
                TaskScheduler.Default
            );
        }
    }

    private void Refuse(Refusal? refusal)
    {
        if (refusal is not null)
        {
            Say($"No: {WireText.Clean(refusal.Text)}.");
        }
    }

    private void ShowHelp()
    {
        foreach (
            string line in TrayWords.Commands.Append(
                "who, hand, quit       list the members; see your cards and what is open; leave"
            )
        )
        {
            Say(line);
        }
    }
}
