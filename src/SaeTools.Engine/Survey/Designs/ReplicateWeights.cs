using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Survey;

/// <summary>Sums a survey's replicate weights, to see whether they are what the options say they are.</summary>
internal sealed class ReplicateWeights(ReplicateDesign design, string weight, string[] columns)
{
    /// <summary>Every replicate estimates one population, so its sum is within this factor of the weights'.</summary>
    private const double SumFactor = 3;

    /// <summary>Calibration and sampling fractions move the spread a little. A wrong method moves it more.</summary>
    private const double SpreadFactor = 2;

    /// <summary>A jackknife by stratum, taken for JK1, has a spread near n/(n − 1) for strata of n clusters.</summary>
    private const double StratifiedSpread = 1.15;

    private readonly double[] _scales = design.Scales(columns.Length);
    private readonly double[] _sums = new double[columns.Length];
    private double _weightSum;
    private double _weightSquares;
    private double _changeSquares;

    public string[] Columns => columns;

    /// <summary>
    /// Σ scaleᵣ·Σ(wᵣ − w)²/Σw². Every method makes it 1, since the variance of one record's total is its square.
    /// </summary>
    private double Spread => _changeSquares / _weightSquares;

    /// <param name="replicates">A column of weights for each replicate.</param>
    public void Add(double[] weights, double[][] replicates)
    {
        _weightSum += Kernels.Sum(weights);
        _weightSquares += Kernels.Dot(weights, weights);
        double[] changes = new double[weights.Length];
        for (int r = 0; r < replicates.Length; r++)
        {
            _sums[r] += Kernels.Sum(replicates[r]);
            Kernels.AddScaled(replicates[r], -1, weights, changes);
            _changeSquares += _scales[r] * Kernels.Dot(changes, changes);
        }
    }

    public void Warn(RunContext context)
    {
        bool IsUnlike(double sum) => sum > SumFactor * _weightSum || sum < _weightSum / SumFactor;
        string[] unlike = [.. columns.Where((_, r) => IsUnlike(_sums[r]))];
        if (unlike.Length > 0)
        {
            context.Warn(
                $"-ReplicateWeight has {Wording.Count(unlike.Length, "column")} whose sum is far from that of "
                    + $"{Wording.Quote(weight)} ({Wording.FirstFew(unlike)}). The variances are wrong unless each is "
                    + "a full replicate weight: multiply factors by the weight, and leave other columns out."
            );
        }
        else if (Spread is > SpreadFactor or < 1 / SpreadFactor)
        {
            string excuse = Spread < 1 ? ", unless most of the population was sampled" : "";
            context.Warn(
                $"The replicate weights vary {Wording.Number(Spread, 2)} times as much as those of -ReplicateMethod "
                    + $"{design.Method} do, so the variances are probably off by that factor{excuse}. "
                    + "Check the method, and any -FayFactor or -ReplicateScale, in the survey's documentation."
            );
        }
        else if (design.Method == ReplicateMethod.JK1 && Spread > StratifiedSpread)
        {
            context.Warn(
                $"The replicate weights vary {Wording.Number(Spread, 2)} times as much as those of -ReplicateMethod "
                    + "JK1 do. If each drops a cluster within one stratum, the variances are too large by that "
                    + "factor: give -ReplicateMethod JKn with -ReplicateScale."
            );
        }
    }
}
