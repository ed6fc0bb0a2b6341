namespace Fairdice.Protocol;

internal enum Whereabouts
{
    /// <summary>Waits for the host's answer.</summary>
    Asking,
    Here,
    Away,

    /// <summary>Was late, and the house plays the seat until its player is back.</summary>
    House,
    Gone,
}

internal enum Owed
{
    /// <summary>The host's answer to a request for a seat.</summary>
    Answer,

    /// <summary>A seated player's return to the lobby.</summary>
    Return,
    Digest,

    /// <summary>A usertext or a share.</summary>
    Secret,
    Move,
}

/// <summary>What a table waits for, and until when.</summary>
internal sealed record Debt(Owed What, DateTimeOffset Due)
{
    public int SecondsLeft(DateTimeOffset now) => (int)Math.Max(0, Math.Ceiling((Due - now).TotalSeconds));
}

/// <summary>
/// Who is at a table and who is awaited. Only a client that asks gets these lines, and no replay holds them.
/// The wire has the seconds that are left, so that the two ends need not agree on the time.
/// </summary>
internal abstract record PresenceLine
{
    public const string Verb = "presence";

    public static Move AskOnce { get; } = new(Verb, "request");

    public static Move Follow { get; } = new(Verb, "request follow");

    /// <summary>Null for any other line, and for one that this version cannot read.</summary>
    public static PresenceLine? Read(TableEvent line, DateTimeOffset now)
    {
        if (line is not TableEvent.GameLine { Verb: Verb } presence)
        {
            return null;
        }

        return presence.Arguments.Split(' ') switch
        {
            ["table", .. var words] when Terms.Read(string.Join(' ', words)) is { } pairs => Table.Read(pairs),
            ["player", var name, .. var words] when Terms.Read(string.Join(' ', words)) is { } pairs => Player.Read(
                name,
                pairs,
                now
            ),
            ["end"] => new End(),
            ["rematch", var maker] when Names.IsValid(maker) => new Rematch(maker),
            _ => null,
        };
    }

    public TableEvent.GameLine ToEvent(DateTimeOffset now) => new(Verb, Write(now));

    protected abstract string Write(DateTimeOffset now);

    private static string WordFor<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    private static T? ReadWord<T>(string? word)
        where T : struct, Enum => Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => WordFor(value!.Value) == word);

    /// <summary>The table as a whole. It has no rules until it opens.</summary>
    internal sealed record Table(string Stage) : PresenceLine
    {
        public string? Rules { get; init; }

        public int Seated { get; init; }

        public int Size { get; init; }

        public int Least { get; init; }

        public bool IsListed { get; init; }

        public string? Leader { get; init; }

        public bool IsLobby => Stage == "RAND";

        public static Table Read(Terms pairs) =>
            new(pairs["stage"] ?? "")
            {
                Rules = pairs["rules"],
                Seated = Decimals.Read(pairs["seated"]) ?? 0,
                Size = Decimals.Read(pairs["size"]) ?? 0,
                Least = Decimals.Read(pairs["least"]) ?? 0,
                IsListed = pairs["listed"] == "yes",
                Leader = Names.IsValid(pairs["leader"]) ? pairs["leader"] : null,
            };

        protected override string Write(DateTimeOffset now)
        {
            if (Rules is null)
            {
                return $"table stage={Stage}";
            }

            string listed = IsListed ? "yes" : "no";
            string line =
                $"table stage={Stage} rules={Rules} seated={Seated} size={Size} least={Least} listed={listed}";
            return Leader is null ? line : $"{line} leader={Leader}";
        }
    }

    internal sealed record Player(string Name, int Seat, Whereabouts State, Debt? Debt) : PresenceLine
    {
        public static Player? Read(string name, Terms pairs, DateTimeOffset now)
        {
            if (!Names.IsValid(name) || ReadWord<Whereabouts>(pairs["state"]) is not { } state)
            {
                return null;
            }

            var due = now.AddSeconds(Decimals.Read(pairs["left"]) ?? 0);
            var debt = ReadWord<Owed>(pairs["owes"]) is { } owed ? new Debt(owed, due) : null;
            return new Player(name, Decimals.Read(pairs["seat"]) ?? 0, state, debt);
        }

        protected override string Write(DateTimeOffset now)
        {
            string line = $"player {Name} seat={Seat} state={WordFor(State)}";
            return Debt is null ? line : $"{line} owes={WordFor(Debt.What)} left={Debt.SecondsLeft(now)}";
        }
    }

    /// <summary>Ends an answer, or the changes of one step.</summary>
    internal sealed record End : PresenceLine
    {
        protected override string Write(DateTimeOffset now) => "end";
    }

    /// <summary>A new table of the same name takes players.</summary>
    internal sealed record Rematch(string Maker) : PresenceLine
    {
        public static Move Request { get; } = new("rematch");

        protected override string Write(DateTimeOffset now) => $"rematch {Maker}";
    }
}
