using SaeTools.Engine.Geometry;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Diagnostics;

/// <summary>
/// Moran's I of values in some rows of a table. A row's neighbours are among those rows, in its own period.
/// </summary>
internal sealed class MoranIndex
{
    /// <summary>For each value, its neighbours' places and their weights, which sum to 1.</summary>
    private readonly (int Place, double Weight)[][] _links;
    private readonly int _linked;

    /// <param name="graph">Over the table's distinct areas, in order of first appearance.</param>
    public MoranIndex(NeighborGraph graph, AreaTable table, IReadOnlyList<int> rows)
    {
        (int Area, int Step, int Cell) Site(int row) =>
            (table.AreaOf[row], table.Periods?.Step[row] ?? 0, table.Subgroups?.Of[row] ?? 0);
        Dictionary<(int, int, int), int> places = Enumerable
            .Range(0, rows.Count)
            .ToDictionary(place => Site(rows[place]));

        (int, double)[] LinksOf(int row)
        {
            (int area, int step, int cell) = Site(row);
            List<(int Place, double Weight)> links = [];
            for (int k = 0; k < graph.Neighbors(area).Length; k++)
            {
                if (places.TryGetValue((graph.Neighbors(area)[k], step, cell), out int place))
                    links.Add((place, graph.Weights(area)[k]));
            }
            double total = links.Sum(link => link.Weight);
            return [.. links.Select(link => (link.Place, link.Weight / total))];
        }
        _links = [.. rows.Select(LinksOf)];
        _linked = _links.Count(links => links.Length > 0);
    }

    public bool HasPairs => _linked > 0;

    /// <summary>
    /// I = (n/S₀)·c'Wc/c'c for the centred values c. S₀, the sum of all weights, counts the rows with neighbours.
    /// </summary>
    public double Of(ReadOnlySpan<double> values)
    {
        double mean = Kernels.Sum(values) / values.Length;
        double products = 0;
        double squares = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double centred = values[i] - mean;
            products += centred * Around(i, values, mean);
            squares += centred * centred;
        }
        return squares > 0 ? (double)values.Length / _linked * products / squares : 0;
    }

    /// <summary>
    /// What a regression on the mean of each row's neighbours explains of z. Unlike neighbours explain nothing.
    /// </summary>
    public double[] Explained(double[] z, double[] values)
    {
        double mean = values.Average();
        double[] around = [.. z.Select((_, i) => Around(i, values, mean))];
        double product = Kernels.Dot(z, around);
        double slope = product > 0 ? product / Kernels.Dot(around, around) : 0;
        return Array.ConvertAll(around, value => slope * value);
    }

    private double Around(int i, ReadOnlySpan<double> values, double mean)
    {
        double sum = 0;
        foreach ((int place, double weight) in _links[i])
            sum += weight * (values[place] - mean);
        return sum;
    }
}
