using System.CommandLine;
using Fairdice.Engine.Notation;
using Fairdice.Host.Operations;

namespace Fairdice.Host.Cli;

/// <summary><c>fairdice odds</c>.</summary>
internal static class OddsCommand
{
    public static Command Create(Terminal terminal)
    {
        var dice = new Argument<string[]>("dice")
        {
            Description = "Such as 4d6kh3. Quote what your shell would take for its own: '8d10>=7', '3d6!'.",
            Arity = ArgumentArity.OneOrMore,
        };
        var csv = new Option<bool>("--csv") { Description = "Print every total with its full chance, for programs." };
        var command = new Command("odds", "Print how likely each total of a roll is. Needs no server.") { dice, csv };
        command.SetAction(parsed =>
        {
            var roll = DiceRoll.Parse(string.Join(' ', parsed.GetRequiredValue(dice)));
            if (!roll.Ok)
            {
                throw new PlainException($"That is not a roll: {roll.Refusal.Text}.", CommandLine.UsageExitCode);
            }

            var formulas = roll.Value.Parts.Select(part => part.Formula).DistinctBy(formula => $"{formula}");
            foreach (string line in parsed.GetValue(csv) ? OddsText.Csv(formulas) : OddsText.Tables(formulas))
            {
                terminal.Out.WriteLine(line);
            }
        });
        return command;
    }
}
