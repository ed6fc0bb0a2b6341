using Fairdice.Protocol;

namespace Fairdice.Engine.Blind;

internal enum DeckStage
{
    Committing,
    Passing,
    Dealing,

    /// <summary>The deck is closing, and every holder owes its secret.</summary>
    Opening,

    /// <summary>Every secret is open and every step was true, or else a holder is proved to have cheated.</summary>
    Closed,
}

/// <summary>A holder's false step, proved by that holder's own signature.</summary>
/// <param name="Holder">Who.</param>
/// <param name="Charge">What, to follow the name.</param>
internal sealed record Cheat(string Holder, string Charge);

/// <summary>
/// All that is public about a deck that no one party can see through, as spec/blind.md has it. The server, each client
/// and the verifier feed it the same steps. The game says which keys are due, and when the deck closes.
/// </summary>
internal sealed class BlindDeck
{
    public const int MostCards = 208;
    public const int MostHolders = 10;

    private readonly List<Holder> _holders;
    private readonly Passes _passes;

    /// <param name="id">The table's ID.</param>
    /// <param name="name">A word that no other deck of that table has had.</param>
    /// <param name="size">The number of cards. Faces and positions run from 1 to this.</param>
    /// <param name="holders">In the order of their passes.</param>
    public BlindDeck(string id, string name, int size, IReadOnlyList<string> holders)
    {
        Name = name;
        Size = size;
        Holders = holders;
        Log = new StepLog(id, name, size, holders);
        _holders = [.. holders.Select(holder => new Holder(holder))];
        _passes = new Passes(id, name, size, holders.Count);
    }

    public string Name { get; }

    public int Size { get; }

    public IReadOnlyList<string> Holders { get; }

    public StepLog Log { get; }

    public DeckStage Stage { get; private set; }

    public Cheat? Cheat { get; private set; }

    /// <summary>How many passes are complete. Each holder makes two.</summary>
    public int PassesMade => _passes.Count;

    /// <summary>Whose pass it is, if anyone's.</summary>
    public string? Passer => Stage == DeckStage.Passing ? Holders[_passes.Passer] : null;

    /// <summary>The verb of the step that the deck waits for from this holder, if any.</summary>
    public string? DutyOf(string name)
    {
        if (Find(name) is not { Secret: null } holder)
        {
            return null;
        }

        return Stage switch
        {
            DeckStage.Committing when holder.Digest is null => "commit",
            DeckStage.Passing when name == Passer => _passes.Verb,
            DeckStage.Dealing when holder.Owed.Count > 0 => "keys",
            DeckStage.Opening => "open",
            _ => null,
        };
    }

    public string? SigningKeyOf(string name) => Find(name)?.SigningKey;

    /// <summary>Null until that holder has opened it or handed it over.</summary>
    public BlindSecret? SecretOf(string name) => Find(name)?.Secret;

    public IReadOnlyCollection<int> KeysOwedBy(string name) => Find(name)!.Owed;

    public string DigestOf(string name, BlindSecret secret) => StepLog.Hash(Log.Origin, name, secret.Hex);

    /// <summary>The steps that complete the pass under way with this secret.</summary>
    public IEnumerable<string> PassBy(BlindSecret secret)
    {
        string verb = _passes.Verb;
        int first = _passes.NextPosition;
        return _passes
            .RestBy(secret)
            .Chunk(BlindStep.MostItems)
            .Select((points, part) => $"{verb} {first + (part * BlindStep.MostItems)} {string.Join(' ', points)}");
    }

    /// <summary>
    /// Makes a position's key due from every holder but the one who is dealt it. With none, it turns up.
    /// </summary>
    public void Deal(int position, string? owner)
    {
        foreach (var holder in _holders.Where(holder => holder.Name != owner && holder.KeyFor(position) is null))
        {
            holder.Owed.Add(position);
        }
    }

    /// <summary>
    /// Whether a position's key is public from every holder, or from all but <paramref name="owner"/>.
    /// </summary>
    public bool HasKeys(int position, string? owner = null) =>
        _holders.TrueForAll(holder => holder.Name == owner || holder.KeyFor(position) is not null);

    /// <summary>The face at a position that <see cref="HasKeys"/>. Null means that some holder has cheated.</summary>
    /// <param name="position">From 1.</param>
    /// <param name="own">Gives the one key that is not public.</param>
    public int? FaceAt(int position, BlindSecret? own = null) =>
        _passes.Uncover(position, _holders.Select(holder => holder.KeyFor(position) ?? own!.KeyFor(position)));

    /// <summary>Makes every secret due.</summary>
    public void Close()
    {
        if (Stage != DeckStage.Closed)
        {
            Stage = DeckStage.Opening;
            Settle();
        }
    }

    public void Accuse(string name, string charge)
    {
        Cheat ??= new Cheat(name, charge);
        Stage = DeckStage.Closed;
    }

    /// <summary>
    /// Why a step cannot be taken, or null. Whether an <c>ask</c>, <c>seal</c>, <c>show</c> or <c>doubt</c> is in order
    /// is for the game to say as well.
    /// </summary>
    public Refusal? Judge(string name, BlindStep step)
    {
        if (Find(name) is not { } holder || !IsInOrder(holder, step))
        {
            return Refusal.OutOfOrder($"the deck does not wait for that `{step.Verb}` from you");
        }

        return Log.IsSigned(name, step, holder.SigningKey ?? step.Arguments[0])
            ? null
            : Refusal.NotAllowed("that step is not signed with your key over this deck's steps so far");
    }

    /// <summary>Takes a step that has passed <see cref="Judge"/>. One that is false ends the deck.</summary>
    public void Take(string name, BlindStep step)
    {
        Log.Add(name, step);
        Apply(Find(name)!, step);
        Settle();
    }

    private Holder? Find(string name) => _holders.Find(holder => holder.Name == name);

    private bool IsInOrder(Holder holder, BlindStep step)
    {
        bool isDue = DutyOf(holder.Name) == step.Verb;
        return step.Verb switch
        {
            "commit" or "open" => isDue,
            "mix" or "lock" => isDue && IsNextPart(step.Arguments),
            "keys" => isDue && AreOwed(holder, [.. step.Keys.Select(key => key.Position)]),
            "leave" => holder.Digest is not null && Stage != DeckStage.Closed,
            "ask" => holder is { Digest: not null, Secret: null } && Stage <= DeckStage.Dealing,
            "doubt" => holder.Secret is null && Stage is DeckStage.Dealing or DeckStage.Opening,
            _ => holder.Secret is null && Stage == DeckStage.Dealing,
        };
    }

    private static bool AreOwed(Holder holder, List<int> positions) =>
        positions.Distinct().Count() == positions.Count && holder.Owed.IsSupersetOf(positions);

    private bool IsNextPart(string[] arguments)
    {
        int count = Math.Min(BlindStep.MostItems, Size - _passes.NextPosition + 1);
        return Decimals.Read(arguments[0]) == _passes.NextPosition && arguments.Length == count + 1;
    }

    private void Apply(Holder holder, BlindStep step)
    {
        string[] arguments = step.Arguments;
        switch (step.Verb)
        {
            case "commit":
                holder.SigningKey = arguments[0];
                holder.Digest = arguments[1];
                break;
            case "mix" or "lock" when !arguments[1..].All(Curve.IsSound):
                Accuse(holder.Name, "passed a point that is off the curve or of low order");
                break;
            case "mix" or "lock":
                AddToPass(arguments[1..]);
                break;
            case "keys" or "show":
                holder.Publish(step.Keys);
                break;
            case "open" or "leave":
                Audit(holder, new BlindSecret(arguments[0]));
                break;
            case "doubt":
                Stage = DeckStage.Opening;
                Audit(holder, new BlindSecret(arguments[0]));
                break;
        }
    }

    private void AddToPass(string[] points)
    {
        if (!_passes.Add(points))
        {
            return;
        }

        Log.Fold();

        // Two points that differ by one of low order become the same in the next pass, so this may not be its passer's
        // doing.
        if (_passes.Latest.Distinct().Count() < Size)
        {
            Stage = DeckStage.Opening;
        }
        else if (_passes.AreDone)
        {
            Stage = DeckStage.Dealing;
        }
    }

    private void Audit(Holder holder, BlindSecret secret)
    {
        // One who has opened already may still leave, and its steps have passed.
        if (holder.Secret?.Hex == secret.Hex)
        {
            return;
        }

        if (FindCharge(holder, secret) is { } charge)
        {
            Accuse(holder.Name, charge);
            return;
        }

        holder.Secret = secret;
        holder.Owed.Clear();
    }

    private string? FindCharge(Holder holder, BlindSecret secret)
    {
        if (DigestOf(holder.Name, secret) != holder.Digest)
        {
            return "opened a secret that does not match its digest";
        }

        if (_passes.FindFalse(_holders.IndexOf(holder), secret) is { } verb)
        {
            return $"made a false {verb} pass";
        }

        int position = holder.Keys.FirstOrDefault(key => key.Value != secret.KeyFor(key.Key)).Key;
        return position == 0 ? null : $"gave a false key for position {position}";
    }

    /// <summary>Does everything that waits for nobody.</summary>
    private void Settle()
    {
        if (Stage == DeckStage.Committing && _holders.TrueForAll(holder => holder.Digest is not null))
        {
            Log.Fold();
            Stage = DeckStage.Passing;
        }

        while (Passer is { } passer && SecretOf(passer) is { } handedOver)
        {
            AddToPass(_passes.RestBy(handedOver));
        }

        if (Stage == DeckStage.Opening && _holders.TrueForAll(holder => holder.Secret is not null))
        {
            Stage = DeckStage.Closed;
        }
    }

    private sealed class Holder(string name)
    {
        public string Name => name;

        public string? SigningKey { get; set; }

        public string? Digest { get; set; }

        public BlindSecret? Secret { get; set; }

        /// <summary>The keys that this holder has published, by position.</summary>
        public SortedDictionary<int, string> Keys { get; } = [];

        public SortedSet<int> Owed { get; } = [];

        public string? KeyFor(int position) => Keys.GetValueOrDefault(position) ?? Secret?.KeyFor(position);

        public void Publish(IEnumerable<(int Position, string Key)> keys)
        {
            foreach (var (position, key) in keys)
            {
                Keys[position] = key;
                Owed.Remove(position);
            }
        }
    }
}
