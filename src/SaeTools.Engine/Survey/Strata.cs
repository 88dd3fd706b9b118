using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>The strata and clusters of a whole design, and the with-replacement variance over them.</summary>
internal sealed class Strata
{
    private readonly Dictionary<string, int> _strata = new(StringComparer.Ordinal);
    private readonly Dictionary<(int Stratum, string Label), int> _clusters = [];
    private readonly List<int> _sizes = [];
    private int _units,
        _lonely;

    public IEnumerable<string> Labels => _strata.Keys;

    /// <summary>The strata with a single sampling unit.</summary>
    public string[] Lonely => [.. _strata.Where(stratum => _sizes[stratum.Value] == 1).Select(stratum => stratum.Key)];

    /// <summary>Counts a record in the design, whatever its values. A cluster's label means something only within its stratum.</summary>
    /// <returns>Its stratum, and its cluster or -1.</returns>
    public (int Stratum, int Cluster) Place(AreaTable table, int row, Column? strata, Column? clusters)
    {
        string label = strata is null ? "all records" : Label(table, strata, row);
        if (!_strata.TryGetValue(label, out int stratum))
        {
            _strata[label] = stratum = _sizes.Count;
            _sizes.Add(0);
        }
        int cluster = -1;
        if (clusters is not null)
        {
            (int, string) key = (stratum, Label(table, clusters, row));
            if (_clusters.TryGetValue(key, out cluster))
                return (stratum, cluster);
            _clusters[key] = cluster = _clusters.Count;
        }
        _units++;
        _lonely += ++_sizes[stratum] switch
        {
            1 => 1,
            2 => -1,
            _ => 0,
        };
        return (stratum, cluster);
    }

    /// <summary>Σ n/(n−1) · Σ(z − z̄)² over strata, with z = 0 for units outside the area. A stratum of one is centred on the grand mean.</summary>
    public double Covariance(AreaSums area, Linearised a, Linearised b)
    {
        double grandA = area.Strata.Values.Sum(moments => moments.Sum(a)) / _units,
            grandB = area.Strata.Values.Sum(moments => moments.Sum(b)) / _units;
        double total = _lonely * grandA * grandB;
        foreach ((int stratum, Moments moments) in area.Strata)
        {
            (double n, double sumA, double sumB) = (_sizes[stratum], moments.Sum(a), moments.Sum(b));
            total +=
                n == 1
                    ? sumA * sumB - sumA * grandB - sumB * grandA
                    : n / (n - 1) * (moments.Product(a, b) - sumA * sumB / n);
        }
        return total;
    }

    private static string Label(AreaTable table, Column column, int row) =>
        column.Text(row)
        ?? throw table.Invalid(
            column.Name,
            row,
            "leaves the record outside the design. Fill it in, or filter the record out",
            ErrorId.InvalidArgument
        );
}
