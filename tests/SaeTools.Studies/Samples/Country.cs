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

    public double DistanceTo(District other) => double.Hypot(Site.X - other.Site.X, Site.Y - other.Site.Y);
}

/// <summary>An invented island whose every household is known, so that each district's true values are too.</summary>
internal static class Country
{
    private const int DistrictCount = 120;

    /// <summary>In districts' widths: the distance over which what neighbours share changes.</summary>
    private const double SmoothReach = 1.8;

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

    /// <summary>A moving average of independent values, scaled to a variance of 1.</summary>
    public static double Smoothed(double[] values, District centre)
    {
        double[] weights =
        [
            .. Districts.Select(other => Math.Exp(-Math.Pow(centre.DistanceTo(other) / SmoothReach, 2))),
        ];
        double sum = weights.Zip(values, (weight, value) => weight * value).Sum();
        return sum / Math.Sqrt(weights.Sum(weight => weight * weight));
    }

    private static District[] Populate(Draws draws)
    {
        IEnumerable<(double X, double Y)> hexagons =
            from row in Enumerable.Range(-12, 25)
            from column in Enumerable.Range(-12, 25)
            select (column + row / 2.0, row * Math.Sqrt(0.75));
        string[] allNames = [.. Stems.SelectMany(stem => Endings.Select(ending => stem + ending))];
        string[] names = draws.Choose(allNames, DistrictCount);
        return
        [
            .. hexagons
                .OrderBy(Remoteness)
                .Zip(names, (site, name) => new District(name, RegionOf(site), site, Settle(site, draws)))
                .OrderBy(district => district.Name, StringComparer.Ordinal),
        ];
    }

    /// <summary>The distance from the centre, relative to a coast that is an ellipse with bays.</summary>
    private static double Remoteness((double X, double Y) site)
    {
        double coast = 1 + 0.17 * Math.Sin(3 * Angle(site) + 1) + 0.1 * Math.Sin(5 * Angle(site) + 0.3);
        return Math.Sqrt(site.X * site.X / 1.35 + site.Y * site.Y) / coast;
    }

    private static string RegionOf((double X, double Y) site)
    {
        double sixthsOfATurn = (Angle(site) + Math.PI) / (Math.PI / 3);
        return Regions[(int)(sixthsOfATurn + 5.5) % 6];
    }

    private static Household[] Settle((double X, double Y) site, Draws draws)
    {
        double Near(double x, double y, double reach) =>
            Math.Exp(-(Math.Pow(site.X - x, 2) + Math.Pow(site.Y - y, 2)) / (reach * reach));
        double urban = Near(0, 0, 2.6) + 0.7 * Near(4.5, 2.5, 2);
        double education = 0.17 + 0.26 * urban + 0.06 * draws.Uniform();
        double age = 0.3 - 0.1 * urban + draws.Uniform(-0.07, 0.07);
        double unemployment = 0.03 + 0.09 * Near(-3.5, -3, 3.5) + 0.04 * draws.Uniform();
        (double incomeEffect, double rentEffect) = draws.Pair(0.08 * 0.08, 0.07 * 0.07, 0.8);

        int size = (int)(2500 * Math.Exp(1.3 * urban + draws.Normal(0.4)));
        var households = new Household[size];
        for (int i = 0; i < households.Length; i++)
        {
            bool graduate = draws.Chance(education);
            bool old = draws.Chance(age);
            bool unemployed = draws.Chance(unemployment);
            double degreeGain = graduate ? 0.6 : 0;
            double ageLoss = old ? 0.3 : 0;
            double jobLoss = unemployed ? 0.7 : 0;
            double level = degreeGain - ageLoss - jobLoss + draws.Normal(0.16);
            double income = Math.Round(36_000 * Math.Exp(level + incomeEffect));
            double rent = Math.Round(720 * Math.Exp(0.45 * level + rentEffect + draws.Normal(0.04)));
            households[i] = new Household(graduate, old, unemployed, income, rent);
        }
        return households;
    }

    private static double Angle((double X, double Y) site) => Math.Atan2(site.Y, site.X);
}
