namespace SaeTools.Studies;

/// <summary>
/// The households' mean energy bill, year by year. Beside the census columns it depends on the climate, which no column
/// holds and which neighbours share, on the district's own housing, and on swings that fade over the years.
/// </summary>
internal static class EnergyBills
{
    public const int FirstYear = 2019;
    public const int LastYear = 2024;

    private const double ClimateDeviation = 130;
    private const double HousingDeviation = 30;
    private const double SwingDeviation = 35;
    private const double SwingAutocorrelation = 0.6;
    private const double HouseholdDeviation = 650;

    /// <summary>By district, then by year.</summary>
    public static Bill[] All { get; } = Draw(new Draws(13));

    private static Bill[] Draw(Draws draws)
    {
        double[] weather = [.. Country.Districts.Select(_ => draws.Normal())];
        List<Bill> bills = [];
        foreach (District district in Country.Districts)
        {
            double census = 900 * district.Share(h => h.Graduate) + 1400 * district.Share(h => h.Over65);
            double climate = ClimateDeviation * Country.Smoothed(weather, district);
            double housing = HousingDeviation * draws.Normal();
            double swing = SwingDeviation * draws.Normal();
            for (int year = FirstYear; year <= LastYear; year++)
            {
                double truth = 1100 + 45 * (year - FirstYear) + census + climate + housing + swing;
                bills.Add(Surveyed(district, year, truth, draws));
                double shock = SwingDeviation * draws.Normal(1 - SwingAutocorrelation * SwingAutocorrelation);
                swing = SwingAutocorrelation * swing + shock;
            }
        }
        return [.. bills];
    }

    /// <summary>Each year has a fresh sample, which misses one district in ten.</summary>
    private static Bill Surveyed(District district, int year, double truth, Draws draws)
    {
        if (draws.Chance(0.1))
            return new Bill(district, year, truth, 0, null, null);
        int size = 8 + (int)(district.Households.Length * draws.Uniform(0.003, 0.012));
        double error = HouseholdDeviation / Math.Sqrt(size);
        return new Bill(district, year, truth, size, truth + error * draws.Normal(), error);
    }
}

internal sealed record Bill(District District, int Year, double Truth, int SampleSize, double? Direct, double? Error);
