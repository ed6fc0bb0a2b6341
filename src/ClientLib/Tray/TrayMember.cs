using Fairdice.ClientLib.Tray;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib;

/// <summary>
/// This client as a checking member of a tray. It adds a secret to every roll and checks every entry by itself,
/// through any number of lost connections.
/// </summary>
public sealed class TrayMember
{
    private readonly TrayChannel _channel;

    internal TrayMember(TrayChannel channel) => _channel = channel;

    /// <summary>The tray's name, by which others join it.</summary>
    public string Game => _channel.Game;

    /// <summary>The ID of its ledger, which is at <c>/ledgers/ID</c> on the HTTP door.</summary>
    public string Id => _channel.Stay.Tray!.Id;

    /// <summary>Its terms. With <c>insecure=yes</c> among them, nothing here is fair.</summary>
    public Terms Terms => _channel.Stay.Tray!.Terms;

    /// <summary>
    /// What happens from the joining on, for one reader. It ends when this member leaves or the tray closes, and throws
    /// as <see cref="WaitForEndAsync"/> does. Until it is first read, only the latest 10,000 events are kept.
    /// </summary>
    public IAsyncEnumerable<TrayEvent> Events => _channel.Stay.Feed.Events;

    internal Company Company => _channel.Stay.Company;

    /// <summary>Rolls dice such as <c>2d20kh1+4 # to hit</c>, exactly once, and gives the checked entry. It may be void.</summary>
    /// <exception cref="RefusedException">The dice cannot be read, or the tray refused.</exception>
    /// <exception cref="ServerFraudException">The server was caught lying.</exception>
    public Task<TrayEntry> RollAsync(string dice, CancellationToken cancellation = default) =>
        EnterAsync($"roll {dice}", cancellation);

    /// <summary>Sends any command that makes an entry, such as <c>move e2e4</c> or <c>lock</c>, exactly once.</summary>
    /// <exception cref="RefusedException">The command cannot be read, or the tray refused it.</exception>
    /// <exception cref="ServerFraudException">The server was caught lying.</exception>
    public async Task<TrayEntry> EnterAsync(string command, CancellationToken cancellation = default)
    {
        var wish = Parse(command) is Move move ? Wish.Read(move) : Refusal.Syntax("that command makes no entry");
        return wish.Ok
            ? await _channel.AskAsync(wish.Value).WaitAsync(cancellation).ConfigureAwait(false)
            : throw new RefusedException(wish.Refusal);
    }

    /// <summary>Chats. A lost connection can lose it.</summary>
    /// <exception cref="RefusedException">The text is empty or too long.</exception>
    public void Say(string text)
    {
        var say = (TableCommand.Say)Parse($"say {text}");
        if (Wish.CheckLength("say", say.Text) is { } tooLong)
        {
            throw new RefusedException(tooLong);
        }

        _channel.Post(stay => stay.Send(say));
    }

    /// <summary>As the maker, lets someone in or turns them away.</summary>
    public void Answer(TrayEvent.Knocked knock, bool admit) => _channel.Post(stay => stay.Answer(knock.Name, admit));

    /// <summary>Leaves once this member's own commands have ended. The tray goes on.</summary>
    public Task LeaveAsync(CancellationToken cancellation = default)
    {
        _channel.Post(stay => stay.Leave());
        return WaitForEndAsync(cancellation);
    }

    /// <summary>Waits until this member has left or been removed, or the tray has closed and its receipt is checked.</summary>
    /// <exception cref="ServerFraudException">The server was caught lying.</exception>
    /// <exception cref="FairdiceException">The server is out of reach, or its operator ended the tray.</exception>
    public Task WaitForEndAsync(CancellationToken cancellation = default) =>
        _channel.Stay.Ended.WaitAsync(cancellation);

    private static TableCommand Parse(string line)
    {
        var parsed = TableCommandParser.Parse(WireText.Clean(line).Trim(' '));
        return parsed.Ok ? parsed.Value : throw new RefusedException(parsed.Refusal);
    }
}
