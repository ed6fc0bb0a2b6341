using System.Buffers.Text;
using System.Text;
using Fairdice.Host.Live.Grammars;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Text;

/// <summary>The <c>grammar</c> verbs on the text door.</summary>
internal sealed class GrammarVerb(GrammarLibrary library, ServerBudget budget, ServerSettings settings) : ITextExtension
{
    private const int PageSize = 100;

    private readonly GrammarUpload.Room _room = new((long)settings.Get(GrammarSettings.UploadMegabytes) << 20);

    public IReadOnlyCollection<string> Verbs => ["grammar"];

    public (string Topic, string Summary, IReadOnlyList<string> Lines) Help =>
        (
            "grammar",
            "publishing and fetching the grammars of stories",
            [
                "grammar list          every grammar here; `play story grammar=REF` plays one by its hash or name",
                "grammar get REF       its text, in Base64",
                "grammar part BASE64   the next piece of your own; `grammar end` publishes it",
                "grammar name REF NAME gives it a short name; `grammar warnings REF` lists its likely slips",
                "From a shell, `fairdice grammar publish FILE` does that for you.",
            ]
        );

    public ITextHandler Open(TextPeer peer) => new Handler(library, new GrammarUpload(_room), budget, peer);

    private sealed class Handler(GrammarLibrary library, GrammarUpload upload, ServerBudget budget, TextPeer peer)
        : ITextHandler
    {
        private Share Share => peer.Caller.ShareOf(budget);

        public async ValueTask<Refusal?> HandleAsync(Move line)
        {
            string[] words = line.Arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            return (words.FirstOrDefault()?.ToLowerInvariant(), words) switch
            {
                ("part", [_, var part]) => Add(part),
                ("end", [_]) => await PublishAsync(),
                ("get", [_, var reference]) => await GetAsync(reference),
                ("name", [_, var reference, var wish]) => await NameAsync(reference, wish),
                ("warnings", [_, var reference]) => await WarnAsync(reference),
                ("list", [_]) => await ListAsync(null),
                ("list", [_, var page]) when Terms.Read(page)?["after"] is { } after => await ListAsync(after),
                _ => Refusal.Syntax(
                    "expected `grammar part BASE64`, `grammar end`, `grammar get REF` or `grammar list [after=HASH]`"
                ),
            };
        }

        public ValueTask DisposeAsync()
        {
            upload.Drop();
            return ValueTask.CompletedTask;
        }

        private static ServerLine.Plain Line(string arguments) => new("grammar", arguments);

        private Refusal? Add(string part)
        {
            if (!Base64.IsValid(part))
            {
                return Refusal.Syntax("a part must be Base64 that decodes alone, so its length is a multiple of 4");
            }

            upload.Add(Convert.FromBase64String(part), Share);
            return null;
        }

        private async Task<Refusal?> PublishAsync()
        {
            var stored = await upload.FinishAsync(saved => library.PublishAsync(saved, Share));
            return stored.Ok ? await SendAsync([Line(stored.Value.Info.Write("stored"))]) : stored.Refusal;
        }

        private async Task<Refusal?> NameAsync(string reference, string wish)
        {
            var named = await library.NameAsync(reference, wish, Share);
            return named.Ok ? await SendAsync([Line($"named {named.Value.Hash} {named.Value.Name}")]) : named.Refusal;
        }

        private async Task<Refusal?> WarnAsync(string reference)
        {
            var found = await library.WarningsAsync(reference, Share);
            if (!found.Ok)
            {
                return found.Refusal;
            }

            return await SendAsync([.. found.Value.Select(text => Line($"warning {text}")), ServerLine.Plain.End]);
        }

        private async Task<Refusal?> GetAsync(string reference)
        {
            var found = await library.FindAsync(reference, Share);
            if (found.Value is not { } grammar)
            {
                return found.Refusal;
            }

            // It stays in memory for as long as the client takes to read it.
            using var holding = new Holding(Share);
            var parts = WireText
                .Base64Parts(Encoding.UTF8.GetBytes(grammar.Source.Text))
                .Select(part => Line($"part {part}"));
            return holding.TryResize(grammar.Source.Weight)
                ?? await SendAsync(parts.Prepend(Line(grammar.Info.Write("found"))).Append(Line("end")));
        }

        private async Task<Refusal?> ListAsync(string? after)
        {
            var listed = await library.ListAsync(after, PageSize + 1);
            return listed.Value is not { } page
                ? listed.Refusal
                : await SendAsync([
                    .. page.Take(PageSize).Select(info => Line(info.Write("listed"))),
                    .. page.Count > PageSize ? [Line($"more {page[PageSize - 1].Hash}")] : Array.Empty<ServerLine>(),
                    ServerLine.Plain.End,
                ]);
        }

        private async Task<Refusal?> SendAsync(IEnumerable<ServerLine> lines)
        {
            await peer.SendPacedAsync(lines);
            return null;
        }
    }
}
