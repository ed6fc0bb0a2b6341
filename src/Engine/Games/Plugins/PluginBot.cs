using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Games.Plugins;

/// <summary>
/// A plug-in's house bot. One that throws or hangs leaves the table, rather than keep everyone waiting.
/// </summary>
internal sealed class PluginBot(Game game, Supervisor supervise) : Bot<PlainView>
{
    private Bot<PlainView>? _bot;
    private bool _isBroken;

    public override void OnEvent(TableEvent tableEvent) => Try(bot => bot.OnEvent(tableEvent));

    public override string ChooseMove(PlainView view)
    {
        string? move = null;
        Try(bot => move = bot.ChooseMove(view));
        return _isBroken || move is null ? new TableCommand.Closing().ToString() : move;
    }

    private void Try(Action<Bot<PlainView>> call)
    {
        void Call()
        {
            _bot ??= game.CreateBot()!;
            _bot.Random = Random;
            call(_bot);
        }

        _isBroken = _isBroken || PluginFault.Catch(supervise, Call) is not null;
    }
}
