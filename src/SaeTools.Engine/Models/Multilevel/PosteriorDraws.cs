using SaeTools.Engine.Numerics;
using SaeTools.Engine.Numerics.Sparse;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>One thread's draws from a model's posterior: first the variances, and then all unknowns together.</summary>
internal sealed class PosteriorDraws(MultilevelModel model)
{
    private readonly SparseFactor _factor = new(model.Layout.Pattern);

    /// <summary>The unknowns last drawn, less the fitted ones.</summary>
    public double[] Errors { get; } = new double[model.Layout.Unknowns];

    public void Next(ref NormalStream stream)
    {
        PosteriorPoint point = Choose(stream.NextUniform());
        point.Factor.CopyTo(_factor.Values, 0);
        _factor.Draw(ref stream, Errors);
        Kernels.AddScaled(point.Mean, Math.Sqrt(point.UnitVariance), Errors, Errors);
        Kernels.AddScaled(Errors, -1, model.Fit.Mean, Errors);
    }

    private PosteriorPoint Choose(double uniform)
    {
        double reached = 0;
        foreach (PosteriorPoint point in model.Points)
        {
            reached += point.Weight;
            if (uniform <= reached)
                return point;
        }
        return model.Points[^1];
    }
}
