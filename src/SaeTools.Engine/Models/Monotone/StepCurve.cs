namespace SaeTools.Engine.Models.Monotone;

/// <summary>A fitted monotone curve as its steps: runs of knots with one level, numbered from 0.</summary>
internal sealed class StepCurve
{
    private readonly MonotoneTerm _term;
    private readonly int[] _stepOfKnot;

    public StepCurve(MonotoneTerm term, double[] levels, double smallestJump)
    {
        _term = term;
        _stepOfKnot = new int[levels.Length];
        for (int k = 1; k < levels.Length; k++)
        {
            if (levels[k] - levels[k - 1] > smallestJump)
                Jumps++;
            _stepOfKnot[k] = Jumps;
        }
    }

    public int Jumps { get; }

    /// <summary>The steps below and above an area, and the upper one's share in its value. Most are on one.</summary>
    public (int Low, int High, double Share) Place(int area)
    {
        int knot = _term.Knot[area];
        int low = _stepOfKnot[knot];
        double fraction = _term.Fraction[area];
        bool isOnJump = fraction > 0 && _stepOfKnot[knot + 1] > low;
        return isOnJump ? (low, low + 1, fraction) : (low, low, 0);
    }
}
