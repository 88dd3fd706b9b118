namespace SaeTools.Engine.Survey;

/// <summary>What one way of estimating variances keeps of an area's records.</summary>
internal abstract class DesignSums
{
    public static DesignSums For(SurveyReader survey)
    {
        int terms = Linearised.TermCount(survey.Values.Length);
        if (survey.Design.Replicates is { } replicates)
        {
            int count = survey.Columns.Replicates.Length;
            return new ReplicateSums(terms, replicates.Scales(count), replicates.DegreesOfFreedom(count));
        }
        return survey.Design.HasOnlyWeights ? new PoissonSums(terms) : new StratifiedSums(terms, survey.Strata);
    }

    /// <param name="terms">The record's, unweighted; 0 for a value that it lacks.</param>
    public abstract void Add(ReadOnlySpan<double> terms, SurveyBatch batch, int row);

    /// <summary>Ends the input. Nothing below is complete before.</summary>
    public virtual void Close() { }

    public abstract double Covariance(Linearised a, Linearised b);

    /// <summary>The sampling units that have the value, given how many records have it with a weight.</summary>
    public virtual long Units(int value, long records) => records;

    /// <summary>Those of the value's variance, given its sampling units.</summary>
    public virtual long DegreesOfFreedom(int value, long units) => units - 1;

    /// <summary>The finite population correction 1 − f, averaged over the area's strata.</summary>
    public virtual double UnsampledShare(int value) => 1;

    /// <summary>The same, but with nothing from a lone unit that was taken with certainty.</summary>
    public virtual double CorrectionShare(int value) => 1;

    /// <summary>The replicates that give the value no weight, and so no estimate.</summary>
    public virtual int EmptyReplicates(Linearised a) => 0;
}
