using MathNet.Numerics.Distributions;

namespace SaeTools.Studies;

/// <summary>
/// A year's deaths from heart disease, by district and age. The risk rises with unemployment, and with habits that no
/// column holds and that neighbours share.
/// </summary>
internal static class HeartDeaths
{
    private const double PeoplePerHousehold = 2.3;
    private const double HabitDeviation = 0.18;
    private const double DistrictDeviation = 0.06;
    private const double CellDeviation = 0.05;

    private static readonly AgeGroup[] Ages =
    [
        new("0-44", IsOld: false, Share: 0.65, Rate: 30e-5, Standard: 54_000),
        new("45-64", IsOld: false, Share: 0.35, Rate: 200e-5, Standard: 26_500),
        new("65-74", IsOld: true, Share: 0.55, Rate: 700e-5, Standard: 10_500),
        new("75+", IsOld: true, Share: 0.45, Rate: 2_500e-5, Standard: 9_000),
    ];

    /// <summary>By district, then by age.</summary>
    public static DeathCell[] All { get; } = Draw(new Draws(14));

    private static DeathCell[] Draw(Draws draws)
    {
        double[] habits = [.. Country.Districts.Select(_ => draws.Normal())];
        List<DeathCell> cells = [];
        foreach (District district in Country.Districts)
        {
            double ofJobs = 4 * (district.Share(h => h.Unemployed) - 0.07);
            double risk =
                ofJobs + HabitDeviation * Country.Smoothed(habits, district) + DistrictDeviation * draws.Normal();
            double oldShare = 0.75 * district.Share(h => h.Over65);
            foreach (AgeGroup age in Ages)
            {
                double share = age.Share * (age.IsOld ? oldShare : 1 - oldShare);
                int people = (int)(PeoplePerHousehold * district.Households.Length * share);
                double rate = age.Rate * Math.Exp(risk + CellDeviation * draws.Normal());
                cells.Add(new DeathCell(district, age, people, rate, Count(people * rate, draws)));
            }
        }
        return [.. cells];
    }

    private static int Count(double mean, Draws draws)
    {
        double chance = draws.Uniform();
        int count = 0;
        while (Poisson.CDF(mean, count) < chance)
            count++;
        return count;
    }
}

/// <param name="Share">Of the people under 65, or of the others.</param>
/// <param name="Standard">Its people in a standard population of 100,000.</param>
internal sealed record AgeGroup(string Name, bool IsOld, double Share, double Rate, int Standard);

internal sealed record DeathCell(District District, AgeGroup Age, int People, double Rate, int Deaths);
