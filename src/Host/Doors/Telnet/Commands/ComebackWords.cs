using System.Text;
using Fairdice.Engine.Fairness;
using Fairdice.Host.Operations;

namespace Fairdice.Host.Doors.Telnet.Commands;

/// <summary>
/// A word that a person can remember, in place of a session's key. The key follows from the name, the word and the
/// server's secret, so nothing more is stored, and a word can be tried only at this door, where guesses are counted.
/// </summary>
internal sealed class ComebackWords(SigningKey key, Entropy entropy)
{
    // Four syllables give 41 million words.
    private const int Syllables = 4;
    private const string Consonants = "bdfghjklmnprstvz";
    private const string Vowels = "aeiou";

    public string NewWord()
    {
        ulong number = BitConverter.ToUInt64(entropy.Bytes("comeback word"));
        string word = "";
        for (int letter = 0; letter < 2 * Syllables; letter++)
        {
            string choices = letter % 2 == 0 ? Consonants : Vowels;
            word += choices[(int)(number % (ulong)choices.Length)];
            number /= (ulong)choices.Length;
        }

        return word;
    }

    // Ed25519 signs the same text the same way each time, and this signature never leaves the server.
    public byte[] KeyFor(string name, string word) =>
        Sha256Text.Hash(key.Sign(Encoding.UTF8.GetBytes($"fairdice comeback {name} {word}".ToLowerInvariant())));
}
