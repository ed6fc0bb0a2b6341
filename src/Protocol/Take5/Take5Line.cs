namespace Fairdice.Protocol.Take5;

/// <summary>
/// What a Take 5 table says on the text door. Cards travel as faces, and stacks as the letters A to D.
/// </summary>
internal abstract record Take5Line
{
    public const string StackNames = "ABCD";

    public abstract TableEvent.GameLine ToEvent();

    /// <summary>The <c>SEAT:NUMBER</c> words of <c>played</c> and <c>result</c>.</summary>
    public static string JoinBySeat(IEnumerable<(int Seat, int Number)> pairs) =>
        string.Join(' ', pairs.Select(pair => $"{pair.Seat}:{pair.Number}"));

    internal sealed record Dealt(IReadOnlyList<int> Faces) : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("deal", Decimals.Join(Faces));
    }

    internal sealed record BoardShown(IReadOnlyList<IReadOnlyList<int>> Stacks) : Take5Line
    {
        public override TableEvent.GameLine ToEvent() =>
            new("board", string.Join(' ', Stacks.Select(faces => Decimals.Join(faces, ','))));
    }

    internal sealed record CardRequest : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("card", "request");
    }

    internal sealed record Chosen(int Seat) : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("chosen", $"{Seat}");
    }

    internal sealed record Played(IReadOnlyList<(int Seat, int Face)> Cards) : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("played", JoinBySeat(Cards));
    }

    internal sealed record Choosing(int Seat) : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("choosing", $"{Seat}");
    }

    internal sealed record StackRequest : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("stack", "request");
    }

    internal sealed record Taken(int Seat, char Stack, int Bulls, IReadOnlyList<int> Faces) : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("taken", $"{Seat} {Stack} {Bulls} {Decimals.Join(Faces)}");
    }

    internal sealed record Placed(int Seat, char Stack, int Face) : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("placed", $"{Seat} {Stack} {Face}");
    }

    internal sealed record RoundOver(IReadOnlyList<int> Scores) : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("scores", Decimals.Join(Scores));
    }

    // Only a blind table sends the rest.
    internal sealed record Shuffle(int Round) : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("shuffle", $"{Round}");
    }

    internal sealed record Fingerprint(int Seat, string Digits) : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("fingerprint", $"{Seat} {Digits}");
    }

    internal sealed record Passing(int Seat, int Pass, int Passes) : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("passing", $"{Seat} {Pass} {Passes}");
    }

    internal sealed record Late(int Seat) : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("late", $"{Seat}");
    }

    internal sealed record FaceUp(int Seat, IReadOnlyList<int> Faces) : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("faceup", $"{Seat} {Decimals.Join(Faces)}");
    }

    internal sealed record Audited(int Round) : Take5Line
    {
        public override TableEvent.GameLine ToEvent() => new("audited", $"{Round}");
    }
}
