using System.Globalization;
using Fairdice.Bench;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var all = typeof(Measurement)
    .Assembly.GetTypes()
    .Where(type => type.IsSubclassOf(typeof(Measurement)) && !type.IsAbstract)
    .Select(type => (Measurement)Activator.CreateInstance(type)!)
    .OrderBy(measurement => measurement.Name, StringComparer.Ordinal)
    .ToList();
if (all.Find(measurement => measurement.Name == args.FirstOrDefault()) is { } chosen)
{
    return await chosen.RunAsync(args[1..]) ? 0 : 1;
}

Console.WriteLine(
    "Usage: dotnet run -c Release --project bench -- NAME\nIt exits 1 if a target is missed. NAME is one of:"
);
all.ForEach(measurement => Console.WriteLine($"  {measurement.Name, -12} {measurement.Summary}"));
return 2;
