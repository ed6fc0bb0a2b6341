using Fairdice.Protocol;

namespace Fairdice.Host.Operations.Settings;

/// <summary>The value of every setting, all checked before the server touches anything.</summary>
internal sealed class ServerSettings
{
    private readonly Dictionary<string, object?> _values = [];
    private readonly HashSet<string> _given;

    /// <summary>Takes values by the settings' names. The rest have their defaults.</summary>
    public ServerSettings(IReadOnlyList<Setting> known, IReadOnlyDictionary<string, string> given)
    {
        _given = [.. given.Keys];
        if (_given.Except(known.Select(setting => setting.Name)).FirstOrDefault() is { } unknown)
        {
            throw new PlainException(
                $"There is no setting called '{WireText.Excerpt(unknown)}'; `fairdice serve --help` lists them."
            );
        }

        foreach (var setting in known)
        {
            string? text = given.GetValueOrDefault(setting.Name) ?? setting.Default;
            try
            {
                _values[setting.Name] = text is null ? null : setting.Read(text);
            }
            catch (FormatException expected)
            {
                throw new PlainException(
                    $"--{setting.Name} must be {expected.Message}, not '{WireText.Excerpt(text!)}'."
                );
            }
        }
    }

    public T Get<T>(Setting<T> setting) => (T)_values[setting.Name]!;

    public bool IsGiven(Setting setting) => _given.Contains(setting.Name);
}
