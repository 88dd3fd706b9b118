namespace SaeTools.Engine.Models.NestedError;

/// <summary>The direct estimates: the plain means of each sampled area's records.</summary>
internal sealed class SampleFigures
{
    private readonly int[] _rowOfRecord;

    /// <param name="areaOfRow">Each row's number in the sample, or <see cref="NestedParameters.Unsampled"/>.</param>
    public SampleFigures(UnitSample units, int[] areaOfRow, WelfareScale scale, IReadOnlyList<UnitStatistic> statistics)
    {
        Units = units;
        AreaOfRow = areaOfRow;
        Scale = scale;
        Statistics = statistics;
        RowOfArea = new int[units.Areas];
        for (int row = 0; row < areaOfRow.Length; row++)
        {
            if (areaOfRow[row] != NestedParameters.Unsampled)
                RowOfArea[areaOfRow[row]] = row;
        }
        _rowOfRecord = Array.ConvertAll(units.AreaOf, area => RowOfArea[area]);
    }

    public UnitSample Units { get; }

    public int[] AreaOfRow { get; }

    public int[] RowOfArea { get; }

    public WelfareScale Scale { get; }

    /// <summary>One for each indicator.</summary>
    public IReadOnlyList<UnitStatistic> Statistics { get; }

    public CellLayout Layout => new(AreaOfRow.Length, Statistics.Count);

    /// <summary>A row's number of records.</summary>
    public double Size(int row) => AreaOfRow[row] == NestedParameters.Unsampled ? 0 : Units.Sizes[AreaOfRow[row]];

    /// <summary>Writes a row's figures into its cells.</summary>
    public void Store(Welfare figures, int row, Span<double> cells)
    {
        for (int k = 0; k < Statistics.Count; k++)
            cells[Layout.Cell(k, row)] = figures[Statistics[k]];
    }

    /// <summary>Each cell's mean of the records; 0 without a sample.</summary>
    /// <param name="values">Each record's y, on the published scale.</param>
    public void Average(ReadOnlySpan<double> values, Span<double> means)
    {
        means.Clear();
        for (int k = 0; k < Statistics.Count; k++)
        {
            UnitStatistic statistic = Statistics[k];
            Span<double> part = Layout.Part(means, k);
            for (int i = 0; i < values.Length; i++)
                part[_rowOfRecord[i]] += Scale.Of(values[i])[statistic];
            foreach (int row in RowOfArea)
                part[row] /= Size(row);
        }
    }

    /// <summary>Each cell's sum of its records' squared distances from their mean.</summary>
    public double[] Squares(double[] values, double[] means)
    {
        double[] squares = new double[means.Length];
        for (int k = 0; k < Statistics.Count; k++)
        {
            for (int i = 0; i < values.Length; i++)
            {
                int cell = Layout.Cell(k, _rowOfRecord[i]);
                double distance = Scale.Of(values[i])[Statistics[k]] - means[cell];
                squares[cell] += distance * distance;
            }
        }
        return squares;
    }
}
