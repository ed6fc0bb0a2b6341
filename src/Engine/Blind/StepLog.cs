using System.Text;
using Fairdice.Engine.Fairness;
using Fairdice.Protocol;
using Org.BouncyCastle.Math.EC.Rfc8032;

namespace Fairdice.Engine.Blind;

/// <summary>
/// What a deck's steps are signed over. A signature covers all that its step answers, so a holder who was fed a false
/// past signs nothing that passes in the true one.
/// </summary>
internal sealed class StepLog
{
    private readonly List<string> _unfolded = [];

    public StepLog(string id, string deck, int size, IEnumerable<string> holders)
    {
        Origin = Hash([id, deck, Decimals.Write(size), .. holders]);
        Context = Origin;
    }

    /// <summary>Stands for the table, the deck and its holders.</summary>
    public string Origin { get; }

    /// <summary>Stands for those, and for every step up to the last <see cref="Fold"/>.</summary>
    public string Context { get; private set; }

    /// <summary>SHA-256 of lines, each ended by a line feed.</summary>
    public static string Hash(params IEnumerable<string> lines) => Convert.ToHexString(Sha256Text.Hash(Join(lines)));

    /// <summary>What people compare, away from the server, to know that a signing key is their friend's.</summary>
    public static string FingerprintOf(string key) =>
        string.Join('-', Hash(key)[..16].Chunk(4).Select(digits => new string(digits)));

    public BlindStep Sign(string holder, string text, SigningKey key) => new(text, key.Sign(Signed(holder, text)));

    public bool IsSigned(string holder, BlindStep step, string key)
    {
        // Ed25519's verifiers disagree about points outside the main group, and browsers must pass all that passes
        // here.
        bool isPlain = IsInMainGroup(step.Signature[..64]) && (step.Verb != "commit" || IsInMainGroup(key));
        return isPlain && SigningKey.Verify(key, Signed(holder, step.Text), step.Signature);
    }

    public void Add(string holder, BlindStep step) => _unfolded.Add($"{holder} {step.Text}");

    /// <summary>Moves the context on. That is safe only when no holder owes a step.</summary>
    public void Fold()
    {
        Context = Hash([Context, .. _unfolded]);
        _unfolded.Clear();
    }

    private static bool IsInMainGroup(string point) => Ed25519.ValidatePublicKeyFull(Convert.FromHexString(point), 0);

    private static string Join(IEnumerable<string> lines) => string.Join('\n', lines) + '\n';

    private byte[] Signed(string holder, string text)
    {
        // A holder may leave or ask at any moment, so those steps cannot wait for the context to stand still.
        string context = text.Split(' ', 2)[0] is "leave" or "ask" ? Origin : Context;
        return Encoding.UTF8.GetBytes(Join(["fairdice blind 1", context, holder, text]));
    }
}
