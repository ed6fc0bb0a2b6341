using Fairdice.Protocol;

namespace Fairdice.ClientLib.Session;

/// <summary>Asks which game a table is for, without joining it. Nothing proves the answer.</summary>
internal sealed class RulesInquiry(string game) : IChannel
{
    private readonly TaskCompletionSource<string?> _answer = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private string? _rules;

    public string Game => game;

    /// <summary>Null if the table has not opened, or the server will not say.</summary>
    public static async Task<string?> AskAsync(Router router, string game, CancellationToken cancellation)
    {
        var inquiry = new RulesInquiry(game);
        router.Add(inquiry);
        try
        {
            return await inquiry._answer.Task.WaitAsync(cancellation).ConfigureAwait(false);
        }
        finally
        {
            router.Remove(inquiry);
        }
    }

    public void Connected(Wire wire, List<TableEvent>? replay) =>
        wire.Send(new Request.AtTable(game, PresenceLine.AskOnce).ToString());

    public void Deliver(TableEvent line)
    {
        var presence = PresenceLine.Read(line, default);
        _rules ??= (presence as PresenceLine.Table)?.Rules;
        if (presence is PresenceLine.End || line is TableEvent.Refused)
        {
            _answer.TrySetResult(_rules);
        }
    }

    // Whatever the caller does next meets the same failure.
    public void Fail(Exception failure) => _answer.TrySetResult(null);
}
