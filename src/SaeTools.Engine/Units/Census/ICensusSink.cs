namespace SaeTools.Engine.Units;

/// <summary>A census record that lacks nothing. It stands for one unit, or with -CensusCount for several.</summary>
internal readonly ref struct CensusUnit
{
    /// <summary>Its values of the design's columns.</summary>
    public ReadOnlySpan<double> Design { get; init; }

    /// <summary>Its level in each group.</summary>
    public ReadOnlySpan<int> Levels { get; init; }

    /// <summary>The sum of its units' weights, which is positive.</summary>
    public double Weight { get; init; }

    /// <summary>The sum of their squared weights.</summary>
    public double SquaredWeight { get; init; }

    /// <summary>Its own poverty line; NaN without a column of them.</summary>
    public double Line { get; init; }

    /// <summary>Null unless the census has the column of -Cluster, and the record a label in it.</summary>
    public string? Cluster { get; init; }
}

/// <summary>Sums a census's units as they go by.</summary>
internal interface ICensusSink
{
    /// <summary>Rows are numbered from 0, in the order of these calls.</summary>
    void AddRow(string area);

    void Add(int row, in CensusUnit unit);
}
