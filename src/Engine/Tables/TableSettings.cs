using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>What a host chooses in INIT.</summary>
internal sealed class TableSettings
{
    public HashKind Hash { get; private set; } = HashKind.Sha256;

    public bool AdmitsAll { get; private set; }

    public bool IsListed { get; private set; } = true;

    /// <summary>Null leaves it to the game.</summary>
    public int? DeadlineSeconds { get; private set; }

    public TimeSpan Hold { get; private set; } = TimeSpan.FromHours(1);

    public bool HasLimit { get; private set; }

    public int? SizeLimit { get; private set; }

    public DateTimeOffset? TimeLimit { get; private set; }

    public int HouseBots { get; set; }

    public string? HouseBotName { get; set; }

    /// <summary>Limits may repeat, and the tightest of each kind holds.</summary>
    public void Limit(int? size, DateTimeOffset? time)
    {
        HasLimit = true;
        if (SizeLimit is null || size < SizeLimit)
        {
            SizeLimit = size;
        }

        if (TimeLimit is null || time < TimeLimit)
        {
            TimeLimit = time;
        }
    }

    /// <summary>Takes the settings among the words of <c>new</c>.</summary>
    public Refusal? SetAll(Terms options)
    {
        foreach (string key in TableWords.Settings)
        {
            if (options[key] is { } value && Set(key, value.ToLowerInvariant()) is { } refusal)
            {
                return refusal;
            }
        }

        return null;
    }

    public Refusal? Set(string key, string value)
    {
        int? seconds = Decimals.Read(value, 1, TableLimits.LongestWaitSeconds);
        switch (key, value)
        {
            case ("hash", _) when HashKind.Find(value) is { } hash:
                Hash = hash;
                return null;
            case ("admit", "all" or "ask"):
                AdmitsAll = value == "all";
                return null;
            case ("listed", "yes" or "no"):
                IsListed = value == "yes";
                return null;
            case ("deadline", _) when seconds is not null:
                DeadlineSeconds = seconds;
                return null;
            case ("hold", _) when seconds is not null:
                Hold = TimeSpan.FromSeconds(seconds.Value);
                return null;
            default:
                return Refusal.Syntax(Explain(key));
        }
    }

    private static string Explain(string key) =>
        key switch
        {
            "hash" => "hash is sha256 or tiger",
            "admit" => "admit is all or ask",
            "listed" => "listed is yes or no",
            "deadline" or "hold" => $"{key} is 1 to {TableLimits.LongestWaitSeconds} seconds",
            _ => $"there is no setting `{WireText.Excerpt(key)}`; choose from {string.Join(", ", TableWords.Settings)}",
        };
}
