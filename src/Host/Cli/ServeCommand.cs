using System.CommandLine;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Server;

namespace Fairdice.Host.Cli;

/// <summary><c>fairdice serve</c>.</summary>
internal static class ServeCommand
{
    public static Command Create(Terminal terminal)
    {
        var config = new Option<string>("--config")
        {
            HelpName = "FILE",
            Description =
                "A JSON object of these settings. Flags override FAIRDICE_ variables, which override the file.",
        };
        var flags = Features.Settings.ToDictionary(
            setting => setting,
            setting => new Option<string[]>($"--{setting.Name}")
            {
                HelpName = setting.Placeholder,
                Description = setting.Default is null ? setting.Help : $"{setting.Help} [default: {setting.Default}]",
                Arity = ArgumentArity.OneOrMore,
            }
        );
        var command = new Command("serve", "Run the server.") { config };
        flags.Values.ToList().ForEach(command.Add);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                string? path = parsed.GetValue(config) ?? terminal.Variable("FAIRDICE_CONFIG");
                var given = string.IsNullOrEmpty(path) ? [] : ConfigFile.Read(path);
                foreach (var (setting, flag) in flags)
                {
                    if (Override(setting, parsed.GetValue(flag) ?? [], terminal) is { } value)
                    {
                        given[setting.Name] = value;
                    }
                }

                await ServeAsync(new ServerSettings(Features.Settings, given), terminal, cancellation);
            }
        );
        return command;
    }

    /// <summary>What a flag or, failing that, a variable says in place of the config file.</summary>
    private static string? Override(Setting setting, string[] typed, Terminal terminal)
    {
        if (typed.Length > 0)
        {
            return setting.Repeats ? string.Join(',', typed) : typed[^1];
        }

        string? variable = terminal.Variable(setting.Variable);
        return string.IsNullOrEmpty(variable) ? null : variable;
    }

    private static async Task ServeAsync(ServerSettings settings, Terminal terminal, CancellationToken cancellation)
    {
        if (terminal.OwnsProcess && !settings.IsGiven(Cluster.ClusterFeature.Database))
        {
            Listening.RunDoorsInline();
        }

        await using var server = await RunningServer.StartAsync(settings, terminal.Error);
        using var reloading = terminal.OwnsProcess ? server.ReloadOnHangUp() : null;
        using var trimming = terminal.OwnsProcess ? new HeapTrimmer() : null;
        foreach (var (door, address) in server.Addresses)
        {
            await terminal.Out.WriteLineAsync($"listening {door} {address}");
        }

        await terminal.Out.WriteLineAsync("ready");

        // Programs stop reading at `ready`, so what is meant for people comes after it.
        foreach (var (door, address) in server.Addresses.Where(open => open.Door == "http"))
        {
            var pages = NetworkAddresses.OfPage(address.Address, address.Port, Listening.UsesTls(settings, door));
            if (pages.Count > 0)
            {
                await terminal.Out.WriteLineAsync($"Friends on this network can open {string.Join(" or ", pages)}");
            }
        }

        await server.WaitForShutdownAsync(cancellation);
    }
}
