using MathNet.Numerics.Statistics;

namespace SaeTools.Studies;

/// <summary>The files in samples/.</summary>
internal static class SampleFiles
{
    private const string CensusHeader = "region,households,education,age65,unemployed";
    private const int ClusterSize = 4;

    /// <summary>Hexagons that touch are 1 apart, and the next ones √3.</summary>
    private const double NeighborDistance = 1.5;

    public static IEnumerable<(string Name, string Text)> All() =>
        [
            ("districts.csv", Published(new Draws(11))),
            ("survey.csv", Survey(new Draws(12))),
            ("census.csv", Csv($"district,{CensusHeader}", Country.Districts.Select(d => $"{d.Name},{Census(d)}"))),
            ("truth.csv", Csv("district,income,poverty,rent", Country.Districts.Select(Truth))),
            ("districts.geojson", SampleMap.GeoJson(Country.Districts)),
            ("neighbors.csv", Neighbors()),
            ("energy.csv", LatestEnergy()),
            ("energy-years.csv", EnergyByYear()),
            ("energy-truth.csv", EnergyTruth()),
            ("deaths.csv", Deaths()),
            ("deaths-truth.csv", StandardisedRates()),
        ];

    private static string Csv(string header, IEnumerable<string> rows) => string.Join('\n', [header, .. rows, ""]);

    private static string Census(District d) =>
        $"{d.Region},{d.Households.Length},{d.Share(h => h.Graduate):F4},{d.Share(h => h.Over65):F4},"
        + $"{d.Share(h => h.Unemployed):F4}";

    private static string Truth(District d) =>
        $"{d.Name},{d.Mean(h => h.Income):F0},{d.Share(h => h.IsPoor):F4},{d.Mean(h => h.Rent):F1}";

    /// <summary>
    /// As an office would publish it: some districts unsampled, and rents, from another survey, often suppressed.
    /// </summary>
    private static string Published(Draws draws)
    {
        List<string> rows = [];
        foreach (District district in Country.Districts)
        {
            int n = draws.Chance(0.1) ? 0 : 8 + (int)(district.Households.Length * draws.Uniform(0.003, 0.012));
            int renters = draws.Chance(0.3) ? 0 : 10 + district.Households.Length / 150;
            string income = Direct(district, n, h => h.Income, "F0", draws);
            string poverty = Direct(district, n, h => Bit(h.IsPoor), "F4", draws);
            string rent = Direct(district, renters, h => h.Rent, "F1", draws);
            rows.Add($"{district.Name},{n},{income},{poverty},{rent},{Census(district)}");
        }
        return Csv($"district,n,income,income_se,poverty,poverty_se,rent,rent_se,{CensusHeader}", rows);
    }

    /// <summary>A sample's mean and its standard error, as two cells.</summary>
    private static string Direct(District district, int size, Func<Household, double> value, string format, Draws draws)
    {
        if (size == 0)
            return ",";
        double mean = draws.Choose(district.Households, size).Average(value);
        double error = Math.Sqrt(district.Households.Select(value).Variance() / size);
        return $"{mean.ToString(format, null)},{error.ToString(format, null)}";
    }

    /// <summary>
    /// Regions are strata. Clusters are numbered afresh in each, and fall on districts in proportion to their size.
    /// </summary>
    private static string Survey(Draws draws)
    {
        List<string> rows = [];
        foreach (IGrouping<string, District> region in Country.Districts.GroupBy(district => district.Region))
        {
            District[] frame = [.. region.SelectMany(own => Enumerable.Repeat(own, own.Households.Length))];
            int clusters = 40 + frame.Length / 1200;
            double weight = (double)frame.Length / (clusters * ClusterSize);
            for (int cluster = 1; cluster <= clusters; cluster++)
            {
                District district = frame[draws.Below(frame.Length)];
                foreach (Household household in draws.Choose(district.Households, ClusterSize))
                    rows.Add(
                        $"{rows.Count + 1},{district.Name},{region.Key},{cluster},{weight:F2},{Answers(household)}"
                    );
            }
        }
        return Csv("id,district,region,cluster,w,income,poor,education,age65,unemployed", rows);
    }

    private static string Answers(Household h) =>
        $"{h.Income:F0},{Bit(h.IsPoor)},{Bit(h.Graduate)},{Bit(h.Over65)},{Bit(h.Unemployed)}";

    private static string Neighbors() =>
        Csv(
            "Area,Neighbor",
            from district in Country.Districts
            from other in Country.Districts
            where other != district && district.DistanceTo(other) < NeighborDistance
            select $"{district.Name},{other.Name}"
        );

    private static string LatestEnergy() =>
        Csv(
            $"district,n,energy,energy_se,{CensusHeader}",
            from bill in EnergyBills.All
            where bill.Year == EnergyBills.LastYear
            select $"{bill.District.Name},{Energy(bill)}"
        );

    private static string EnergyByYear() =>
        Csv(
            $"district,year,n,energy,energy_se,{CensusHeader}",
            EnergyBills.All.Select(bill => $"{bill.District.Name},{bill.Year},{Energy(bill)}")
        );

    private static string EnergyTruth() =>
        Csv(
            "district,year,energy",
            EnergyBills.All.Select(bill => $"{bill.District.Name},{bill.Year},{bill.Truth:F0}")
        );

    private static string Energy(Bill bill) =>
        $"{bill.SampleSize},{bill.Direct:F0},{bill.Error:F1},{Census(bill.District)}";

    private static string Deaths() =>
        Csv(
            "district,age,population,deaths,standard,region,unemployed",
            HeartDeaths.All.Select(cell =>
                $"{cell.District.Name},{cell.Age.Name},{cell.People},{(cell.Deaths < 5 ? "<5" : cell.Deaths)},"
                + $"{cell.Age.Standard},{cell.District.Region},{cell.District.Share(h => h.Unemployed):F4}"
            )
        );

    private static string StandardisedRates() =>
        Csv(
            "district,rate",
            from cell in HeartDeaths.All
            group cell.Rate * cell.Age.Standard by cell.District.Name into district
            select $"{district.Key},{district.Sum():F1}"
        );

    private static int Bit(bool value) => value ? 1 : 0;
}
