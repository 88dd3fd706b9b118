using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>
/// Something in which areas may differ although the model takes them to be alike, such as their units' variance. Each
/// area's records measure it as a ratio Σa/Σb, with the variance κ/Σb. Those ratios get Fay and Herriot's model, by
/// moments, with a straight line in the area's level.
/// </summary>
/// <param name="Means">Each area's expected value.</param>
/// <param name="Variances">The variance of its true value about that, if the line were known.</param>
/// <param name="CommonVariance">That of the line's height, which all areas share.</param>
internal sealed record AreaTrait(double[] Means, double[] Variances, double CommonVariance)
{
    /// <summary>Fewer areas cannot tell a slope from their own scatter.</summary>
    private const int FewestForSlope = 8;

    /// <summary>
    /// What sharing a cluster adds to the variance of one cluster's ratio. An area has only so many clusters, so some
    /// of that stays in its true value.
    /// </summary>
    public double ClusterVariance { get; private init; }

    /// <param name="terms">Each record's a and b.</param>
    /// <param name="unitOf">Each record's cluster, or its own number.</param>
    /// <param name="levels">Each area's mean predictor.</param>
    public static AreaTrait Of((double A, double B)[] terms, int[] unitOf, int[] areaOf, double[] levels)
    {
        double[] sizes = new double[levels.Length];
        double[] ratios = new double[levels.Length];
        for (int record = 0; record < terms.Length; record++)
        {
            ratios[areaOf[record]] += terms[record].A;
            sizes[areaOf[record]] += terms[record].B;
        }
        int[] sampled = [.. Enumerable.Range(0, levels.Length).Where(area => sizes[area] > 0)];
        Array.ForEach(sampled, area => ratios[area] /= sizes[area]);
        double within = Within(terms, unitOf, areaOf, ratios, sizes);
        if (sampled.Length < 2 || !(within > 0))
            return new AreaTrait(new double[levels.Length], new double[levels.Length], 0);

        Line first = Line.Fit(sampled, ratios, levels, sizes);
        double squares = sampled.Sum(area => sizes[area] * Math.Pow(ratios[area] - first.At(levels[area]), 2));
        double ownParts = sampled.Sum(area => sizes[area] * (1 - sizes[area] * first.VarianceAt(levels[area])));
        int degrees = sampled.Length - first.Coefficients;
        double shown = Math.Max(0, squares - degrees * within) / ownParts;
        double between = Between(squares, degrees, within) / ownParts;

        // An area moves only as far as the data show differences, and its error allows for those that they may hide.
        double[] precisions = Array.ConvertAll(sizes, size => size / (within + size * between));
        Line line = Line.Fit(sampled, ratios, levels, precisions);
        double Own(int area) => sizes[area] * shown / (within + sizes[area] * shown);
        double Mean(double level, int area) => Own(area) * ratios[area] + (1 - Own(area)) * line.Shrunken(level);
        double Variance(double level, int area)
        {
            double rest = 1 - between * precisions[area];
            return rest * (between + rest * (line.VarianceAt(level) - 1 / line.Weight));
        }
        double ofRecords = Within(terms, [.. unitOf.Select((_, record) => record)], areaOf, ratios, sizes);
        return new AreaTrait([.. levels.Select(Mean)], [.. levels.Select(Variance)], 1 / line.Weight)
        {
            ClusterVariance = Math.Max(0, within - ofRecords) * (unitOf.Max() + 1) / sizes.Sum(),
        };
    }

    /// <summary>
    /// What the areas' own differences add to a sum of squares. The estimate is often below 0 although they differ, so
    /// this is the mean of its normal likelihood over the values above 0.
    /// </summary>
    private static double Between(double squares, int degrees, double within)
    {
        double estimate = squares - degrees * within;
        double error = Math.Max(squares, degrees * within) * Math.Sqrt(2.0 / degrees);
        double score = Math.Max(-StandardNormal.Reach, estimate / error);
        return error * (score + StandardNormal.Density(score) / StandardNormal.Below(score));
    }

    /// <summary>κ, between the sampling units of an area; between records, if no area has two clusters.</summary>
    private static double Within(
        (double A, double B)[] terms,
        int[] unitOf,
        int[] areaOf,
        double[] ratios,
        double[] sizes
    )
    {
        var units = new (double Residual, double Size, int Area)[unitOf.Max() + 1];
        for (int record = 0; record < terms.Length; record++)
        {
            (double a, double b) = terms[record];
            (double residual, double size, _) = units[unitOf[record]];
            units[unitOf[record]] = (residual + a - b * ratios[areaOf[record]], size + b, areaOf[record]);
        }
        units = Array.FindAll(units, unit => unit.Size > 0);
        if (units.Length > sizes.Count(size => size > 0))
            return units.Sum(unit => unit.Residual * unit.Residual)
                / units.Sum(u => u.Size * (1 - u.Size / sizes[u.Area]));
        return unitOf.Max() + 1 < unitOf.Length
            ? Within(terms, [.. unitOf.Select((_, i) => i)], areaOf, ratios, sizes)
            : 0;
    }

    /// <summary>A weighted regression on the level. It goes flat beyond the sampled levels.</summary>
    /// <param name="Squares">Of the levels; infinite where no slope is fitted.</param>
    private sealed record Line(double Weight, double Centre, double Height, double Slope, double Squares)
    {
        public int Coefficients => double.IsInfinity(Squares) ? 1 : 2;

        private (double Least, double Most) Range { get; init; }

        public static Line Fit(int[] areas, double[] ratios, double[] levels, double[] allWeights)
        {
            double[] weights = Array.ConvertAll(areas, area => allWeights[area]);
            double Sum(Func<int, double> term) => Kernels.Dot(weights, Array.ConvertAll(areas, area => term(area)));
            double weight = weights.Sum();
            double centre = Sum(area => levels[area]) / weight;
            double height = Sum(area => ratios[area]) / weight;
            double squares = Sum(area => Math.Pow(levels[area] - centre, 2));
            if (areas.Length < FewestForSlope || !(squares > 0))
                squares = double.PositiveInfinity;
            double slope = Sum(area => (levels[area] - centre) * (ratios[area] - height)) / squares;
            return new Line(weight, centre, height, slope, squares)
            {
                Range = (areas.Min(area => levels[area]), areas.Max(area => levels[area])),
            };
        }

        public double At(double level) => Height + Slope * Distance(level);

        /// <summary>With its height and slope each times 1 − 1/z², and 0 within a standard error of 0.</summary>
        public double Shrunken(double level)
        {
            static double Kept(double estimate, double precision) =>
                estimate == 0 ? 0 : estimate * Math.Max(0, 1 - 1 / (estimate * estimate * precision));
            return Kept(Height, Weight) + Kept(Slope, Squares) * Distance(level);
        }

        /// <summary>If the weights are precisions.</summary>
        public double VarianceAt(double level) => 1 / Weight + Math.Pow(Distance(level), 2) / Squares;

        private double Distance(double level) => Math.Clamp(level, Range.Least, Range.Most) - Centre;
    }
}
