using Fairdice.Engine.Rules;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Protocol;

namespace Fairdice.Host.Terminals.Scenes;

/// <summary>A dice table: one die, rolled once for everyone.</summary>
internal sealed class DiceScene(TableObserver table) : Scene(table)
{
    private const int MostSidesDrawn = 1_000_000;

    private List<Passage> _outcome = [];

    public override IEnumerable<Passage> Tell(TableEvent line)
    {
        if (line is not TableEvent.Outcome outcome || Table.Terms["modulo"] is not { } modulo || !Hex.IsHex(modulo))
        {
            return [];
        }

        var face = Hex.ToNumber(outcome.Hex) + 1;
        var sides = Hex.ToNumber(modulo);
        _outcome = [new Paragraph([$"The d{sides} shows ", new Run($"{face}", Ink.Strong), "."])];
        if (face <= sides && sides <= MostSidesDrawn)
        {
            _outcome.AddRange(DicePicture.Of([new ShownDie((int)face, (int)sides)]));
        }

        return _outcome;
    }

    public override IEnumerable<Passage> Look() =>
        _outcome.Count > 0 ? _outcome : [Passage.Say("The die has not been shown yet.")];

    public override string? Interpret(string typed) => null;
}
