namespace SaeTools.Studies;

internal readonly record struct Household(bool Graduate, bool Over65, bool Unemployed, double Income, double Rent)
{
    public bool IsPoor => Income < 22_000;
}

/// <param name="Site">Its place on the map's grid of hexagons.</param>
internal sealed record District(string Name, string Region, (double X, double Y) Site, Household[] Households)
{
    public double Mean(Func<Household, double> value) => Households.Average(value);

    public double Share(Func<Household, bool> test) => (double)Households.Count(test) / Households.Length;
}

/// <summary>An invented island whose every household is known, so that each district's true values are too.</summary>
internal static class Country
{
    private const int DistrictCount = 120;

    private static readonly string[] Stems =
    [
        "Alder",
        "Birch",
        "Clay",
        "Dun",
        "Elm",
        "Fern",
        "Gorse",
        "Hazel",
        "Ivy",
        "Kiln",
        "Lark",
        "Marsh",
        "Nettle",
        "Otter",
        "Pike",
        "Reed",
        "Sedge",
        "Thorn",
        "Wren",
        "Yew",
    ];
    private static readonly string[] Endings = ["bourne", "combe", "dale", "ford", "haven", "mere", "stead", "wick"];
    private static readonly string[] Regions = ["Southwest", "Southeast", "East", "Northeast", "Northwest", "West"];

    public static District[] Districts { get; } = Populate(new Draws(2024));

    private static District[] Populate(Draws draws)
    {
        (double X, double Y)[] sites =
        [
            .. Enumerable
                .Range(-12, 25)
                .SelectMany(row =>
                    Enumerable.Range(-12, 25).Select(column => (X: column + row / 2.0, Y: row * Math.Sqrt(0.75)))
                )
                .OrderBy(site =>
                    Math.Sqrt(site.X * site.X / 1.35 + site.Y * site.Y)
                    / (1 + 0.17 * Math.Sin(3 * Angle(site) + 1) + 0.1 * Math.Sin(5 * Angle(site) + 0.3))
                )
                .Take(DistrictCount),
        ];
        string[] names = draws.Choose(
            [.. Stems.SelectMany(stem => Endings.Select(ending => stem + ending))],
            DistrictCount
        );
        return
        [
            .. sites
                .Select(
                    (site, d) =>
                        new District(
                            names[d],
                            Regions[(int)((Angle(site) + Math.PI) / (Math.PI / 3) + 5.5) % 6],
                            site,
                            Settle(site, draws)
                        )
                )
                .OrderBy(district => district.Name, StringComparer.Ordinal),
        ];
    }

    private static Household[] Settle((double X, double Y) site, Draws draws)
    {
        double Near(double x, double y, double reach) =>
            Math.Exp(-(Math.Pow(site.X - x, 2) + Math.Pow(site.Y - y, 2)) / (reach * reach));
        double urban = Near(0, 0, 2.6) + 0.7 * Near(4.5, 2.5, 2);
        double education = 0.17 + 0.26 * urban + 0.06 * draws.Uniform(),
            age = 0.3 - 0.1 * urban + draws.Uniform(-0.07, 0.07),
            unemployment = 0.03 + 0.09 * Near(-3.5, -3, 3.5) + 0.04 * draws.Uniform();
        (double incomeEffect, double rentEffect) = draws.Pair(0.08 * 0.08, 0.07 * 0.07, 0.8);
        return
        [
            .. Enumerable
                .Range(0, (int)(2500 * Math.Exp(1.3 * urban + draws.Normal(0.4))))
                .Select(_ =>
                {
                    (bool graduate, bool old, bool unemployed) = (
                        draws.Chance(education),
                        draws.Chance(age),
                        draws.Chance(unemployment)
                    );
                    double level = (graduate ? 0.6 : 0) - (old ? 0.3 : 0) - (unemployed ? 0.7 : 0) + draws.Normal(0.16);
                    return new Household(
                        graduate,
                        old,
                        unemployed,
                        Math.Round(36_000 * Math.Exp(level + incomeEffect)),
                        Math.Round(720 * Math.Exp(0.45 * level + rentEffect + draws.Normal(0.04)))
                    );
                }),
        ];
    }

    private static double Angle((double X, double Y) site) => Math.Atan2(site.Y, site.X);
}
