using System.CommandLine;
using System.Text.Json.Nodes;
using Fairdice.Host.Doors.Admin;
using Fairdice.Host.Operations;
using Fairdice.Host.Terminals.Naming;

namespace Fairdice.Host.Cli.Admin;

/// <summary><c>fairdice admin</c>: the operator's commands for a running server.</summary>
internal sealed class AdminCommand
{
    private const string SuspectHelp = "A name, an address, or a range such as 192.0.2.0/24.";
    private static readonly TimeSpan PollEvery = TimeSpan.FromSeconds(1);

    private readonly Terminal _terminal;
    private readonly Command _admin = new("admin", "Watch and manage a running server or cluster.");
    private readonly Option<bool> _json = new("--json") { Description = "Answer in JSON.", Recursive = true };
    private readonly AdminFlags _flags;

    private AdminCommand(Terminal terminal)
    {
        _terminal = terminal;
        _flags = new AdminFlags(_admin, terminal);
        _admin.Add(_json);
        AddReport("status", "Show each node's health and load.");
        AddReport("who", "Show the players who are connected, and the connections from each address.");
        AddTables();
        AddAction(
            "end",
            "End a table. Its receipt says that the operator did, and blames nobody.",
            "game",
            "The table's name."
        );
        AddAction("kick", "Close someone's connections. They may come back.", "whom", SuspectHelp);
        AddBan();
        AddAction("unban", "Lift a ban.", "whom", SuspectHelp);
        AddReport("bans", "Show the bans.");
        AddSay();
        AddAction("remove-grammar", "Remove a published grammar.", "grammar", "Its hash, or whatever else finds it.");
        AddAction("free", "Free a name whose secret is lost, or that someone has squatted.", "name", "The name.");
        AddDrain();
    }

    private delegate Task<JsonObject> Call(AdminClient client, ParseResult parsed);

    public static Command Create(Terminal terminal) => new AdminCommand(terminal)._admin;

    /// <summary>A telnet visitor's <c>Zoë</c> is <c>xn--Zo-ija</c> to the server.</summary>
    private static string OnWire(string typed) => Nicknames.Encode(typed.Trim()).Value ?? typed;

    private void Add(Command command, Call call)
    {
        _admin.Add(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                using var client = await _flags.ConnectAsync(parsed, cancellation);
                var answer = await call(client, parsed);
                await _terminal.Out.WriteAsync(
                    parsed.GetValue(_json) ? AdminText.AsJson(answer) : AdminText.AsTables(answer)
                );
            }
        );
    }

    private void AddReport(string verb, string help) =>
        Add(new Command(verb, help), (client, _) => client.GetAsync(verb));

    private void AddAction(string verb, string help, string targetName, string targetHelp)
    {
        var target = new Argument<string>(targetName) { Description = targetHelp };
        Add(new Command(verb, help) { target }, (client, parsed) =>
            client.PostAsync(verb, new AdminRequest(OnWire(parsed.GetRequiredValue(target))))
        );
    }

    private void AddTables() =>
        Add(new Command("tables", "Show the open tables, unlisted ones too."), async (client, _) =>
        {
            var all = new JsonArray();
            string? after = "";
            while (after is not null)
            {
                var page = await client.GetAsync($"tables?after={Uri.EscapeDataString(after)}");
                foreach (var table in page["tables"]?.AsArray() ?? [])
                {
                    all.Add(table?.DeepClone());
                }

                after = (string?)page["more"];
            }

            return new JsonObject { ["tables"] = all };
        });

    private void AddBan()
    {
        var whom = new Argument<string>("whom") { Description = SuspectHelp };
        var reason = ClientFlags.Text(
            "--reason",
            "TEXT",
            "A note for `bans` to show. Whoever is banned does not see it."
        );
        Add(
            new Command("ban", "Close someone's connections, and keep them out until `unban`.") { whom, reason },
            (client, parsed) =>
                client.PostAsync(
                    "ban",
                    new AdminRequest(OnWire(parsed.GetRequiredValue(whom)), parsed.GetValue(reason))
                )
        );
    }

    private void AddSay()
    {
        var words = new Argument<string[]>("text") { Description = "What to say.", Arity = ArgumentArity.OneOrMore };
        Add(
            new Command("say", "Tell everyone on the text and telnet doors and the page.") { words },
            (client, parsed) =>
                client.PostAsync("say", new AdminRequest(Text: string.Join(' ', parsed.GetRequiredValue(words))))
        );
    }

    private void AddDrain()
    {
        var node = ClientFlags.Text(
            "--node",
            "NODE",
            "Instead, send one node's clients to the others. `status` names the nodes."
        );
        var wait = new Option<bool>("--wait") { Description = "Return when no table is open." };
        var undo = new Option<bool>("--undo") { Description = "End every drain." };
        var command = new Command("drain", "Open no new table until the server restarts. Games go on.")
        {
            node,
            wait,
            undo,
        };
        Add(command, async (client, parsed) =>
        {
            bool[] given = [parsed.GetValue(node) is not null, parsed.GetValue(wait), parsed.GetValue(undo)];
            if (given.Count(isGiven => isGiven) > 1)
            {
                throw new PlainException("Give at most one of --node, --wait and --undo.", CommandLine.UsageExitCode);
            }

            var answer = await client.PostAsync(
                parsed.GetValue(undo) ? "undrain" : "drain",
                new AdminRequest(parsed.GetValue(node))
            );
            return parsed.GetValue(wait) ? await WaitUntilEmptyAsync(client, answer) : answer;
        });
    }

    private async Task<JsonObject> WaitUntilEmptyAsync(AdminClient client, JsonObject began)
    {
        await _terminal.Error.WriteAsync(AdminText.AsTables(began));
        while ((long?)(await client.GetAsync("status"))["openTables"] != 0)
        {
            await Task.Delay(PollEvery, client.Cancellation);
        }

        return new JsonObject { ["message"] = "No table is open." };
    }
}
