using System.CommandLine;
using System.Security.Cryptography;
using Fairdice.ClientLib;
using Fairdice.ClientLib.Story;
using Fairdice.Engine.Story;
using Fairdice.Engine.Story.Language;
using Fairdice.Engine.Story.Language.Warnings;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Grammars;

/// <summary><c>fairdice grammar</c>: an author's tools.</summary>
internal static class GrammarCommand
{
    public static Command Create(Terminal terminal) =>
        new("grammar", "Check, try out, publish and fetch the grammars of stories.")
        {
            Check(terminal),
            Test(terminal),
            Publish(terminal),
            List(terminal),
            Get(terminal),
        };

    private static Argument<string> FileArgument() =>
        new("file") { Description = "A grammar's file, a bundled grammar's name, or - for standard input." };

    private static void Warn(Grammar grammar, TextWriter output)
    {
        foreach (string warning in GrammarWarnings.Of(grammar))
        {
            output.WriteLine($"warning: {warning}");
        }
    }

    private static Command Check(Terminal terminal)
    {
        var file = FileArgument();
        var command = new Command(
            "check",
            "Parse a grammar, play it at random to see that it does not run away, and warn of likely slips."
        )
        {
            file,
        };
        command.SetAction(parsed =>
        {
            var grammar = GrammarFile.Load(parsed.GetRequiredValue(file), terminal);
            terminal.Out.WriteLine(grammar.Counts);
            terminal.Out.WriteLine($"hash {grammar.Source.Hash}");
            foreach (var (index, slider) in grammar.Sliders.Index())
            {
                string ends = slider.Low is null ? "" : $", from {slider.Low} (0) to {slider.High} (1)";
                terminal.Out.WriteLine(
                    $"slider {StoryTerms.KeyOf(slider, index)}={new Value(slider.Default).Text}{ends}"
                );
            }

            Warn(grammar, terminal.Out);
        });
        return command;
    }

    private static Command Test(Terminal terminal)
    {
        var file = FileArgument();
        var sliders = new Argument<string[]>("sliders")
        {
            Description = "Values for the grammar's controls, such as storm=0.8.",
        };
        var auto = new Option<int?>("--auto")
        {
            HelpName = "N",
            Description = "Make N random moves, or as many as the story takes, and stop.",
        };
        var seed = new Option<int?>("--seed")
        {
            HelpName = "N",
            Description = "Makes chance and random moves repeatable.",
        };
        var command = new Command("test", "Play every role of a grammar here, with undo.")
        {
            file,
            sliders,
            auto,
            seed,
        };
        command.SetAction(
            (parsed, cancellation) =>
            {
                var grammar = GrammarFile.Load(parsed.GetRequiredValue(file), terminal);
                var terms = LocalStory.TermsFor(grammar, TableArguments.Read(parsed.GetValue(sliders)));
                if (!terms.Ok || parsed.GetValue(auto) < 0)
                {
                    string cause = terms.Refusal?.Text ?? "--auto takes a number from 0 up";
                    throw new PlainException($"Cannot start: {cause}.", CommandLine.UsageExitCode);
                }

                Warn(grammar, terminal.Error);
                var rehearsal = new Rehearsal(
                    terms.Value,
                    parsed.GetValue(seed) ?? RandomNumberGenerator.GetInt32(int.MaxValue),
                    terminal
                );
                return parsed.GetValue(auto) is { } moves
                    ? Task.FromResult(rehearsal.PlayAtRandom(moves, cancellation))
                    : rehearsal.PlayAsync(cancellation);
            }
        );
        return command;
    }

    private static Command Publish(Terminal terminal)
    {
        var file = FileArgument();
        var name = new Option<string>("--name")
        {
            HelpName = "NAME",
            Description = "A short name to play it by. [default: made from its title or its file's name]",
        };
        name.Validators.Add(given =>
        {
            if (!GrammarNames.IsValidWish(given.GetValueOrDefault<string>()))
            {
                given.AddError($"A grammar's name is {GrammarNames.Rule}.");
            }
        });
        var command = new Command("publish", "Put a grammar on a server, under a short name.") { file, name };
        return Connected(command, terminal, async (parsed, client, cancellation) =>
        {
            string path = parsed.GetRequiredValue(file);
            var grammar = GrammarFile.Load(path, terminal);
            Warn(grammar, terminal.Error);
            var stored = await client.PublishGrammarAsync(grammar.Source.Text, cancellation);
            string wish = parsed.GetValue(name) ?? UsualName(grammar, path);
            try
            {
                string given = await client.NameGrammarAsync(stored.Hash, wish, cancellation);
                terminal.Out.WriteLine(
                    WireText.Clean($"Its short name here is {given}: fairdice play story grammar={given}")
                );
            }
            catch (RefusedException refused) when (parsed.GetValue(name) is null)
            {
                // An older server has no names, and the hash serves as well.
                terminal.Error.WriteLine(
                    $"note: it has no short name, as the server refused one ({refused.Refusal.Code})"
                );
            }

            terminal.Out.WriteLine(
                $"Published {WireText.Clean(stored.Title)}. To play it: fairdice play story grammar={stored.Hash}"
            );
        });
    }

    private static string UsualName(Grammar grammar, string path)
    {
        string? fromTitle = grammar.Title == Grammar.Untitled ? null : GrammarNames.WishFrom(grammar.Title);
        return fromTitle ?? GrammarNames.WishFrom(Path.GetFileNameWithoutExtension(path)) ?? "story";
    }

    private static Command List(Terminal terminal) =>
        Connected(new Command("list", "List a server's grammars."), terminal, async (_, client, cancellation) =>
        {
            foreach (var grammar in await client.ListGrammarsAsync(cancellation))
            {
                string roles = grammar.Roles == 1 ? "1 role " : $"{grammar.Roles} roles";
                bool isBundled = GrammarShelf.FindBundled(grammar.Hash) is not null;
                string reference = isBundled ? grammar.Name ?? grammar.Hash : grammar.Hash;
                string alias = isBundled || grammar.Name is null ? "" : $"  (grammar={grammar.Name})";
                terminal.Out.WriteLine(WireText.Clean($"{reference, -64}  {roles}  {grammar.Title}{alias}"));
            }
        });

    private static Command Get(Terminal terminal)
    {
        var reference = new Argument<string>("ref") { Description = "A grammar's hash, MD5 or name." };
        return Connected(
            new Command("get", "Print a server's grammar.") { reference },
            terminal,
            async (parsed, client, cancellation) =>
            {
                // A file gets the exact text, which has the hash. A screen must not get a stranger's control
                // characters.
                string text = await client.GetGrammarAsync(parsed.GetRequiredValue(reference), cancellation);
                terminal.Out.Write(
                    terminal.IsScreen ? string.Join('\n', text.Split('\n').Select(WireText.Clean)) : text
                );
            }
        );
    }

    private static Command Connected(
        Command command,
        Terminal terminal,
        Func<ParseResult, FairdiceClient, CancellationToken, Task> run
    )
    {
        var flags = new ClientFlags(command, terminal);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var client = await FairdiceClient.ConnectAsync(flags.Read(parsed), cancellation);
                await run(parsed, client, cancellation);
            }
        );
        return command;
    }
}
