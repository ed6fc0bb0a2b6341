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

    public bool HasLimit { get; set; }

    public int? SizeLimit { get; set; }

    public DateTimeOffset? TimeLimit { get; set; }

    public int HouseBots { get; set; }

    public string? HouseBotName { get; set; }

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
                return Refusal.Syntax(
                    key switch
                    {
                        "hash" => "hash is sha256 or tiger",
                        "admit" => "admit is all or ask",
                        "listed" => "listed is yes or no",
                        "deadline" or "hold" => $"{key} is 1 to {TableLimits.LongestWaitSeconds} seconds",
                        _ =>
                            $"there is no setting `{WireText.Excerpt(key)}`; choose from {string.Join(", ", TableWords.Settings)}",
                    }
                );
        }
    }
}
