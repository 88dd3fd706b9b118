using System.Numerics;
using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Numerics;

/// <summary>
/// Standard normal draws from a stream that a seed and a replicate's number fix: xoshiro256++ (Blackman and Vigna)
/// through Marsaglia and Tsang's ziggurat. Drawing is a large part of a bootstrap, hence no library generator.
/// </summary>
internal struct NormalStream
{
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 0.004928673233974658;
    private const double ToUnit = 1.0 / (1L << 53);

    private static readonly double[] Edges = BuildEdges();
    private static readonly double[] DensityAtEdge = Array.ConvertAll(Edges, Density);

    private ulong _a;
    private ulong _b;
    private ulong _c;
    private ulong _d;

    public NormalStream(int seed, int replicate)
    {
        ulong state = ((ulong)(uint)seed << 32) | (uint)replicate;
        state = SplitMix(ref state);
        _a = SplitMix(ref state);
        _b = SplitMix(ref state);
        _c = SplitMix(ref state);
        _d = SplitMix(ref state);
    }

    [MethodImpl(Kernels.Hot)]
    public void Fill(Span<double> draws)
    {
        double[] edges = Edges;
        // A copy that is never passed by reference stays in registers.
        NormalStream local = this;
        for (int i = 0; i < draws.Length; i++)
        {
            ulong bits = local.NextBits();
            int layer = (int)bits & (Layers - 1);
            double signedUniform = ((long)bits >> 10) * ToUnit;
            double x = signedUniform * edges[layer];
            if (Math.Abs(x) >= edges[layer + 1])
            {
                this = local;
                x = OutsideCore(layer, x);
                local = this;
            }
            draws[i] = x;
        }
        this = local;
    }

    public double Next()
    {
        double draw = 0;
        Fill(new Span<double>(ref draw));
        return draw;
    }

    /// <summary>Uniform on (0, 1].</summary>
    public double NextUniform() => ((long)(NextBits() >> 11) + 1) * ToUnit;

    /// <summary>
    /// For a point that may lie above the density: it is kept, drawn again, or replaced by one from the tail.
    /// </summary>
    [MethodImpl(Kernels.Hot | MethodImplOptions.NoInlining)]
    private double OutsideCore(int layer, double x)
    {
        if (layer > 0)
        {
            double bottom = DensityAtEdge[layer];
            double top = DensityAtEdge[layer + 1];
            double height = bottom + NextUniform() * (top - bottom);
            return height < Density(x) ? x : Next();
        }

        // Marsaglia's method for the tail: an exponential excess, kept with probability exp(−excess²/2).
        double excess;
        do
        {
            excess = -Math.Log(NextUniform()) / TailStart;
        } while (-2 * Math.Log(NextUniform()) < excess * excess);
        return Math.CopySign(TailStart + excess, x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(_a + _d, 23) + _a;
        ulong shifted = _b << 17;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = BitOperations.RotateLeft(_d, 45);
        return result;
    }

    private static ulong SplitMix(ref ulong state)
    {
        state += 0x9E3779B97F4A7C15;
        ulong z = state;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private static double Density(double x) => Math.Exp(-x * x / 2);

    /// <summary>The widths of layers of equal area under the density; the lowest includes the tail.</summary>
    private static double[] BuildEdges()
    {
        double[] edges = new double[Layers + 1];
        edges[0] = LayerArea / Density(TailStart);
        edges[1] = TailStart;
        for (int i = 2; i < Layers; i++)
            edges[i] = Math.Sqrt(-2 * Math.Log(LayerArea / edges[i - 1] + Density(edges[i - 1])));
        return edges;
    }
}
