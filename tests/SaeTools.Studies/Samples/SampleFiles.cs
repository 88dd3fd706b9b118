using MathNet.Numerics.Statistics;

namespace SaeTools.Studies;

/// <summary>The files in samples/.</summary>
internal static class SampleFiles
{
    private const string CensusHeader = "region,households,education,age65,unemployed";
    private const int ClusterSize = 4;

    public static IEnumerable<(string Name, string Text)> All() =>
        [
            (
                "districts.csv",
                Csv(
                    $"district,n,income,income_se,poverty,poverty_se,rent,rent_se,{CensusHeader}",
                    Published(new Draws(11))
                )
            ),
            (
                "survey.csv",
                Csv("id,district,region,cluster,w,income,poor,education,age65,unemployed", Survey(new Draws(12)))
            ),
            (
                "census.csv",
                Csv(
                    $"district,{CensusHeader}",
                    Country.Districts.Select(district => $"{district.Name},{Census(district)}")
                )
            ),
            (
                "truth.csv",
                Csv(
                    "district,income,poverty,rent",
                    Country.Districts.Select(d =>
                        $"{d.Name},{d.Mean(h => h.Income):F0},{d.Share(h => h.IsPoor):F4},{d.Mean(h => h.Rent):F1}"
                    )
                )
            ),
            ("districts.geojson", SampleMap.GeoJson(Country.Districts)),
        ];

    private static string Csv(string header, IEnumerable<string> rows) => string.Join('\n', [header, .. rows, ""]);

    private static string Census(District d) =>
        $"{d.Region},{d.Households.Length},{d.Share(h => h.Graduate):F4},{d.Share(h => h.Over65):F4},{d.Share(h => h.Unemployed):F4}";

    /// <summary>As an office would publish it: some districts unsampled, and rents, from another survey, often suppressed.</summary>
    private static IEnumerable<string> Published(Draws draws) =>
        Country.Districts.Select(district =>
        {
            int n = draws.Chance(0.1) ? 0 : 8 + (int)(district.Households.Length * draws.Uniform(0.003, 0.012)),
                renters = draws.Chance(0.3) ? 0 : 10 + district.Households.Length / 150;
            string Direct(int size, Func<Household, double> value, string format) =>
                size == 0
                    ? ","
                    : $"{draws.Choose(district.Households, size).Average(value).ToString(format, null)},{Math.Sqrt(district.Households.Select(value).Variance() / size).ToString(format, null)}";
            return $"{district.Name},{n},{Direct(n, h => h.Income, "F0")},{Direct(n, h => h.IsPoor ? 1 : 0, "F4")},{Direct(renters, h => h.Rent, "F1")},{Census(district)}";
        });

    /// <summary>Regions are strata. Clusters are numbered afresh in each, and fall on districts in proportion to their size.</summary>
    private static IEnumerable<string> Survey(Draws draws) =>
        Country
            .Districts.GroupBy(district => district.Region)
            .SelectMany(region =>
            {
                District[] frame =
                [
                    .. region.SelectMany(district => Enumerable.Repeat(district, district.Households.Length)),
                ];
                int clusters = 40 + frame.Length / 1200;
                return Enumerable
                    .Range(1, clusters)
                    .SelectMany(cluster =>
                    {
                        District district = frame[draws.Below(frame.Length)];
                        return draws
                            .Choose(district.Households, ClusterSize)
                            .Select(h =>
                                $"{district.Name},{region.Key},{cluster},{(double)frame.Length / (clusters * ClusterSize):F2},{h.Income:F0},{Bit(h.IsPoor)},{Bit(h.Graduate)},{Bit(h.Over65)},{Bit(h.Unemployed)}"
                            );
                    });
            })
            .Select((row, i) => $"{i + 1},{row}");

    private static int Bit(bool value) => value ? 1 : 0;
}
