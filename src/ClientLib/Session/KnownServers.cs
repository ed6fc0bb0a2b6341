using Fairdice.Protocol;

namespace Fairdice.ClientLib.Session;

/// <summary>
/// A file of <c>ADDRESS KEY</c> lines. As with SSH, a server is trusted to have the key that it first showed.
/// </summary>
internal sealed class KnownServers(string path)
{
    /// <summary>Throws if an address is known with another key, and remembers those that are new.</summary>
    /// <param name="servers">One address, or a cluster's with commas between them.</param>
    /// <param name="key">The one from <c>hello</c>.</param>
    /// <param name="isPinned">Whether the user has named this key, which then replaces the remembered one.</param>
    public void Check(string servers, string key, bool isPinned)
    {
        var known = Read();
        foreach (string address in Links.Dialer.Canonical(servers))
        {
            string? remembered = known.GetValueOrDefault(address);
            if (Hex.Same(remembered, key))
            {
                continue;
            }

            if (remembered is not null && !isPinned)
            {
                throw ServerFraudException.OfChangedKey(address, remembered, key, path);
            }

            Append($"{address} {key}");
        }
    }

    // The last line for an address counts.
    private Dictionary<string, string> Read()
    {
        var known = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (string line in ReadText().Split('\n', '\r'))
        {
            if (line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [var address, var key, ..])
            {
                known[address] = key;
            }
        }

        return known;
    }

    private string ReadText()
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var bytes = new MemoryStream();
            file.CopyTo(bytes);
            return SavedText.Decode(bytes.ToArray());
        }
        catch (Exception problem) when (problem is FileNotFoundException or DirectoryNotFoundException)
        {
            return "";
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new FairdiceException($"Cannot read the known servers in {path}: {problem.Message}", problem);
        }
    }

    // The file is written anew, since an editor may have saved it in another encoding or without its last line end.
    private void Append(string line)
    {
        string text = ReadText().TrimEnd();
        string scratch = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllText(scratch, text.Length == 0 ? $"{line}\n" : $"{text}\n{line}\n");
            File.Move(scratch, path, overwrite: true);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            // A read-only home must not keep anyone from playing. The key still holds for this connection.
        }
    }
}
