using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Automatic;

/// <summary>What the automatic model decides from its own first fits.</summary>
/// <param name="Strong">The places of the covariates that were set loose.</param>
internal sealed record Decisions(int SizePower, int[] Strong)
{
    /// <summary>Whether that saved fit is of the normal family.</summary>
    public static bool IsOfNormal(Optimum packed) => packed.Point is [1, ..];

    /// <summary>
    /// A saved fit's point begins with 1 for the normal family or else 0, the power, the number of strong covariates,
    /// and their places.
    /// </summary>
    public Optimum Pack(bool isNormal, Optimum rest) =>
        rest with
        {
            Point = [isNormal ? 1 : 0, SizePower, Strong.Length, .. Strong.Select(j => (double)j), .. rest.Point],
        };

    /// <returns>Null if the point does not begin so.</returns>
    public static (Decisions Decisions, Optimum Remainder)? Unpack(Optimum? packed, int covariates)
    {
        static bool IsUpTo(double value, int most) => double.IsInteger(value) && value >= 0 && value <= most;
        if (packed?.Point is not [_, double power, double count, .. double[] rest])
            return null;
        if (!IsUpTo(power, SizeVariance.MostPower) || !IsUpTo(count, Math.Min(Regularisation.MostStrong, rest.Length)))
            return null;
        double[] places = rest[..(int)count];
        if (!Array.TrueForAll(places, place => IsUpTo(place, covariates - 1)))
            return null;
        var decisions = new Decisions((int)power, Array.ConvertAll(places, place => (int)place));
        return (decisions, packed with { Point = rest[places.Length..] });
    }
}
