using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>The strata and sampling units of a whole design. Every record counts here, whatever its values.</summary>
internal sealed class Strata(SurveyDesign design)
{
    private readonly Labels _labels = new();
    private readonly List<Stratum> _strata = [];
    private readonly List<int> _stratumOfCluster = [];
    private bool _fpcCountsUnits;

    /// <summary>
    /// The sampling units of all strata. This and what follows are complete after <see cref="Close"/>.
    /// </summary>
    public long Units { get; private set; }

    /// <summary>Σ(1 − f) over the strata of one unit that are centred on the grand mean.</summary>
    public double LonelyFactorSum { get; private set; }

    public int Count => _strata.Count;

    public int ClusterCount => _stratumOfCluster.Count;

    public int StratumOf(int cluster) => _stratumOfCluster[cluster];

    public long Size(int stratum) => _strata[stratum].Size;

    /// <summary>1 − f, the finite population correction.</summary>
    public double Unsampled(int stratum)
    {
        Stratum own = _strata[stratum];
        if (design.Fpc is null)
            return 1;
        return 1 - (_fpcCountsUnits ? own.Size / own.Fpc : own.Fpc);
    }

    /// <summary>1 − f, or 0 for a lone unit that was taken with certainty.</summary>
    public double Correction(int stratum) =>
        Size(stratum) == 1 && design.LonelyCluster == LonelyCluster.Certainty ? 0 : Unsampled(stratum);

    /// <summary>What multiplies the stratum's sum of squares: (1 − f)·n/(n − 1), or 1 − f for a lone unit.</summary>
    public double Factor(int stratum)
    {
        double n = Size(stratum);
        return n == 1 ? Correction(stratum) : Correction(stratum) * n / (n - 1);
    }

    /// <summary>Counts a batch of records into the design.</summary>
    /// <returns>Each record's stratum, and its cluster if there are any.</returns>
    public (int[] Strata, int[]? Clusters) Place(AreaTable table, int[] areas, RunContext context)
    {
        int[] strata = design.AreasAreStrata ? areas : Number(table);
        for (int highest = strata.Max(); _strata.Count <= highest; )
            _strata.Add(new Stratum());
        if (design.Fpc is not null)
            ReadFpc(table, design.Fpc, strata, context);
        if (design.Cluster is not null)
            return (strata, PlaceClusters(table, table.Table.Require(design.Cluster), strata));
        foreach (int stratum in strata)
            _strata[stratum].Size++;
        return (strata, null);
    }

    /// <summary>Ends the input, and checks what only the whole design shows.</summary>
    public void Close(IReadOnlyList<string> areaNames, RunContext context)
    {
        IReadOnlyList<string> names = design.AreasAreStrata ? areaNames : _labels.Names;
        _fpcCountsUnits = _strata.Exists(stratum => stratum.Fpc > 1);
        if (_fpcCountsUnits)
            RequirePopulationsHoldSamples(names);
        int[] lonely = [.. Enumerable.Range(0, Count).Where(stratum => Size(stratum) == 1 && Factor(stratum) > 0)];
        Units = _strata.Sum(stratum => stratum.Size);
        LonelyFactorSum = lonely.Sum(Factor);

        if (design.Stratum is not null)
        {
            LabelChecks.WarnOfTwins(names, design.Stratum, context);
            Labels.WarnOfNA(names, design.Stratum, context);
        }
        if (design.Cluster is not null)
            Labels.WarnOfNA(_strata.SelectMany(stratum => stratum.Clusters.Keys), design.Cluster, context);
        if (lonely.Length > 0 && (design.Stratum ?? design.Cluster) is not null)
            context.Warn(
                $"Strata with a single {design.UnitNoun}: {lonely.Length} "
                    + $"({Wording.FirstFew([.. lonely.Select(stratum => names[stratum])])}). "
                    + "Each is centred on the grand mean, which overstates the variance; merge it with a similar "
                    + "stratum, or give -LonelyCluster Certainty if it was certain to be drawn."
            );
    }

    private int[] Number(AreaTable table)
    {
        Column? column = design.Stratum is null ? null : table.Table.Require(design.Stratum);
        int[] strata = new int[table.RowCount];
        for (int row = 0; row < strata.Length; row++)
            strata[row] = _labels.Number(column is null ? "all records" : Labels.InDesign(table, column, row));
        return strata;
    }

    /// <summary>A cluster's label means something only within its stratum.</summary>
    private int[] PlaceClusters(AreaTable table, Column column, int[] strata)
    {
        int[] clusters = new int[strata.Length];
        for (int row = 0; row < clusters.Length; row++)
        {
            Stratum stratum = _strata[strata[row]];
            string label = Labels.InDesign(table, column, row);
            if (stratum.Clusters.TryGetValue(label, out clusters[row]))
                continue;
            clusters[row] = ClusterCount;
            stratum.Clusters[label] = ClusterCount;
            stratum.Size++;
            _stratumOfCluster.Add(strata[row]);
        }
        return clusters;
    }

    private void ReadFpc(AreaTable table, string column, int[] strata, RunContext context)
    {
        double[] values = table.Numbers(column, context);
        for (int row = 0; row < values.Length; row++)
        {
            Stratum stratum = _strata[strata[row]];
            if (!(values[row] >= 0))
                throw table.Invalid(
                    column,
                    row,
                    $"is neither a count nor a sampling fraction. Give -Fpc the {design.UnitNoun}s in the stratum's "
                        + "population, or the share of them that was sampled"
                );
            if (double.IsNaN(stratum.Fpc))
                stratum.Fpc = values[row];
            if (values[row] != stratum.Fpc)
                throw table.Invalid(
                    column,
                    row,
                    $"differs from the {Wording.Number(stratum.Fpc, 12)} of earlier records, and -Fpc must not vary "
                        + "within a stratum. Correct it, or name the strata with -Stratum"
                );
        }
    }

    private void RequirePopulationsHoldSamples(IReadOnlyList<string> names)
    {
        int small = _strata.FindIndex(stratum => stratum.Fpc < stratum.Size);
        if (small < 0)
            return;
        throw new SaeException(
            ErrorId.InvalidNumber,
            $"Column {Wording.Quote(design.Fpc)} gives stratum {Wording.Quote(names[small])} a population of "
                + $"{Wording.Number(_strata[small].Fpc)}, smaller than its sample of {Wording.Number(Size(small))} "
                + $"{design.UnitNoun}s. Give -Fpc the count of {design.UnitNoun}s for every stratum, or the sampling "
                + "fraction for every stratum."
        );
    }

    private sealed class Stratum
    {
        private Dictionary<string, int>? _clusters;

        /// <summary>Its sampling units.</summary>
        public long Size { get; set; }

        public double Fpc { get; set; } = double.NaN;

        /// <summary>Each cluster's number in the whole survey, by its label.</summary>
        public Dictionary<string, int> Clusters => _clusters ??= new(StringComparer.Ordinal);
    }
}
