using SaeTools.Engine.Numerics;

namespace SaeTools.Studies;

/// <summary>Random numbers that are the same on every machine.</summary>
internal sealed class Draws(int seed, int run = 0)
{
    private NormalStream _stream = new(seed, run);

    public double Normal(double variance = 1) => _stream.Next() * Math.Sqrt(variance);

    public double Uniform(double low = 0, double high = 1) => high - (high - low) * _stream.NextUniform();

    public int Below(int count) => (int)Uniform(0, count);

    public bool Chance(double probability) => Uniform() < probability;

    public double[] Uniforms(int count, double low = 0, double high = 1) =>
        [.. Enumerable.Range(0, count).Select(_ => Uniform(low, high))];

    public (double, double) Pair(double variance1, double variance2, double correlation)
    {
        double first = Normal();
        double second = correlation * first + Normal(1 - correlation * correlation);
        return (first * Math.Sqrt(variance1), second * Math.Sqrt(variance2));
    }

    /// <summary>Without replacement.</summary>
    public T[] Choose<T>(IReadOnlyList<T> items, int count)
    {
        List<int> chosen = [];
        HashSet<int> seen = [];
        while (chosen.Count < count)
        {
            int index = Below(items.Count);
            if (seen.Add(index))
                chosen.Add(index);
        }
        return [.. chosen.Select(index => items[index])];
    }
}
