namespace Fairdice.Host.Tests.Architecture;

public sealed class ArchitectureTests
{
    [Fact]
    public void No_folders_that_lie_side_by_side_refer_to_each_other_in_a_circle() =>
        AssertNone(FindCircles(SourceLayout.References));

    [Fact]
    public void A_circle_is_found_through_any_number_of_folders_and_at_any_depth()
    {
        Reference[] references =
        [
            new("P/A/X", "P/B", "1"),
            new("P/B", "P/C", "2"),
            new("P/C", "P/A/Y", "3"),
            new("P/C", "P/D", "4"),
        ];

        Assert.Equal(["P/A -> P/B: 1", "P/B -> P/C: 2", "P/C -> P/A: 3"], FindCircles(references));
    }

    [Theory]
    [InlineData("Engine/Rules", "Engine/Games Engine/Tables")]
    [InlineData("Engine/Games", "Engine/Tables")]
    [InlineData("Host/Server", "Host/Cli")]
    [InlineData("Host/Doors", "Host/Cli Host/Server Host/Cluster")]
    [InlineData("Host/Cluster", "Host/Cli Host/Server")]
    [InlineData("Host/Live", "Host/Cli Host/Server Host/Cluster Host/Doors")]
    [InlineData("Host/Storage", "Host/Cli Host/Server Host/Cluster Host/Doors Host/Live")]
    [InlineData("Host/Operations", "Host/Cli Host/Server Host/Cluster Host/Doors Host/Live Host/Storage")]
    public void A_layer_knows_nothing_of_those_above_it(string layer, string above)
    {
        var references = SourceLayout.References.Where(reference => IsWithin(reference.FromFolder, layer)).ToList();

        Assert.NotEmpty(references);
        AssertNone(
            from reference in references
            where above.Split(' ').Any(folder => IsWithin(reference.ToFolder, folder))
            select reference.Description
        );
    }

    [Theory]
    [InlineData("System.CommandLine", "Host/Cli")]
    [InlineData("Microsoft.Data.Sqlite", "Host/Storage Host/Cli")]
    [InlineData("Orleans", "Host/Cluster")]
    [InlineData("System.Net.Sockets", "Host ClientLib")]
    public void A_library_is_used_only_where_it_belongs(string library, string homes)
    {
        var users = SourceLayout
            .Types.Where(type =>
                type.Dependencies.Any(use => use.Target.FullName.StartsWith($"{library}.", StringComparison.Ordinal))
            )
            .ToList();

        Assert.NotEmpty(users);
        AssertNone(
            from user in users
            where !homes.Split(' ').Any(home => IsWithin(SourceLayout.FolderOf(user)!, home))
            select user.FullName
        );
    }

    // Assert.Empty would cut the list short.
    private static void AssertNone(IEnumerable<string> faults)
    {
        string all = string.Join('\n', faults);
        Assert.True(all.Length == 0, all);
    }

    private static bool IsWithin(string folder, string parent) =>
        $"{folder}/".StartsWith($"{parent}/", StringComparison.Ordinal);

    private static IEnumerable<string> FindCircles(IEnumerable<Reference> references)
    {
        var arrows = references.Select(BetweenSiblings).OfType<Reference>().ToList();
        var targets = arrows
            .Select(arrow => (arrow.FromFolder, arrow.ToFolder))
            .Distinct()
            .ToLookup(arrow => arrow.FromFolder, arrow => arrow.ToFolder);

        bool Leads(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && targets[from].Any(next => Leads(next, to, seen)));

        return from arrow in arrows
            where Leads(arrow.ToFolder, arrow.FromFolder, [])
            group arrow.Description by $"{arrow.FromFolder} -> {arrow.ToFolder}" into uses
            select $"{uses.Key}: {string.Join(", ", uses.Take(3))}";
    }

    /// <summary>
    /// The same reference, between the two folders at which the paths part. Null if one folder holds the other.
    /// </summary>
    private static Reference? BetweenSiblings(Reference reference)
    {
        string[] from = reference.FromFolder.Split('/');
        string[] to = reference.ToFolder.Split('/');
        int shared = from.AsSpan().CommonPrefixLength(to);
        if (shared == from.Length || shared == to.Length)
        {
            return null;
        }

        return new Reference(
            string.Join('/', from[..(shared + 1)]),
            string.Join('/', to[..(shared + 1)]),
            reference.Description
        );
    }
}
