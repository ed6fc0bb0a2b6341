namespace Fairdice.Protocol.Take5.Json;

/// <summary>What a client says on the JSON door.</summary>
internal abstract record JsonRequest
{
    /// <summary><c>register_request</c>.</summary>
    /// <param name="HasData">
    /// Whether its data was an object. Only such a client is told its key, and so can come back.
    /// </param>
    internal sealed record Register(bool HasData) : JsonRequest
    {
        public string? Name { get; init; }

        public string? Game { get; init; }

        public string? Password { get; init; }

        public string? Key { get; init; }

        public bool WantsReceipt { get; init; }

        /// <summary>Leaves out the password and the key.</summary>
        public override string ToString() => "register_request";
    }

    /// <summary><c>play_response</c>.</summary>
    internal sealed record Play(int Face, int Bull) : JsonRequest;

    /// <summary><c>choose_response</c>.</summary>
    internal sealed record Choose(char Stack) : JsonRequest;
}
