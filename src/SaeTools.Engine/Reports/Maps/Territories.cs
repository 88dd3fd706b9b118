using MathNet.Numerics.Statistics;
using NetTopologySuite.Geometries;

namespace SaeTools.Engine.Reports.Maps;

/// <summary>Splits a map into its main part and those, like Alaska, that lie so far off that they get insets.</summary>
internal static class Territories
{
    /// <summary>
    /// The main part has at least this share of the reported shapes. An archipelago is drawn as it lies.
    /// </summary>
    private const double MainShare = 0.7;

    /// <summary>Pieces closer than this share of the map's core, 3° in the United States, hang together.</summary>
    private const double Gap = 1.0 / 16;

    /// <summary>Outlying pieces hang together over so many gaps, which keeps a chain of islands in one inset.</summary>
    private const double OutlyingGaps = 3;

    /// <summary>
    /// An island stays in place if it widens the main part by no more than this share, as Corsica does.
    /// </summary>
    private const double Margin = 0.12;

    private const int MostInsets = 8;

    /// <summary>Gaps are measured on a grid, which these keep fine enough and small enough.</summary>
    private const int CellsPerGap = 4;
    private const int MostGapsAcross = 100;

    /// <summary>The main part first. An outlying part without a reported shape is left out.</summary>
    public static List<Piece[]> Of(Piece[] pieces)
    {
        double gap = Math.Max(Gap * CoreSize(pieces), Piece.BoxOf(pieces).Diameter / MostGapsAcross);
        if (!(gap > 0))
            return [pieces];
        List<Piece[]> clusters = Clusters(pieces, gap);
        Piece[] main = clusters.MaxBy(ReportedShapes)!;
        if (ReportedShapes(main) < MainShare * ReportedShapes(pieces))
            return [pieces];

        Envelope box = Piece.BoxOf(main);
        Envelope reach = box.Copy();
        reach.ExpandBy(Margin * box.MaxExtent);
        bool IsNear(Piece[] cluster) => (ReportedShapes(cluster) > 0 ? reach : box).Covers(Piece.BoxOf(cluster));
        ILookup<bool, Piece[]> isNear = clusters.ToLookup(IsNear);
        Piece[] far = [.. isNear[false].SelectMany(cluster => cluster)];
        Piece[][] insets =
        [
            .. Clusters(far, OutlyingGaps * gap)
                .Where(cluster => ReportedShapes(cluster) > 0)
                .OrderBy(cluster => Piece.BoxOf(cluster).MinX),
        ];
        return insets.Length > MostInsets
            ? [pieces]
            :
            [
                [.. isNear[true].SelectMany(cluster => cluster)],
                .. insets,
            ];
    }

    private static int ReportedShapes(Piece[] pieces) =>
        pieces.Where(piece => piece.IsReported).DistinctBy(piece => piece.Shape).Count();

    /// <summary>The diagonal of the box that holds the middle nine tenths of the reported shapes, each way.</summary>
    private static double CoreSize(Piece[] pieces)
    {
        Envelope[] boxes =
        [
            .. pieces
                .Where(piece => piece.IsReported)
                .GroupBy(piece => piece.Shape, (_, own) => own.MaxBy(piece => piece.Box.Area)!.Box),
        ];
        double width = boxes.Select(box => box.MaxX).Quantile(0.95) - boxes.Select(box => box.MinX).Quantile(0.05);
        double height = boxes.Select(box => box.MaxY).Quantile(0.95) - boxes.Select(box => box.MinY).Quantile(0.05);
        return double.Hypot(width, height);
    }

    /// <summary>
    /// Widens each piece's box by half a gap, and lays a grid over them. Covered cells that adjoin are a cluster.
    /// </summary>
    private static List<Piece[]> Clusters(Piece[] pieces, double gap)
    {
        double cellSize = gap / CellsPerGap;
        Envelope all = Piece.BoxOf(pieces);
        (int X, int Y) CellAt(double x, double y) =>
            ((int)((x - all.MinX) / cellSize), (int)((y - all.MinY) / cellSize));
        (int X, int Y) Corner(Piece piece) => CellAt(piece.Box.MinX, piece.Box.MinY);

        HashSet<(int X, int Y)> unvisited = [];
        foreach (Piece piece in pieces)
            unvisited.UnionWith(Block(Corner(piece), CellAt(piece.Box.MaxX, piece.Box.MaxY), CellsPerGap / 2));
        Dictionary<(int, int), (int, int)> startOf = [];
        foreach ((int X, int Y) start in pieces.Select(Corner).Where(unvisited.Remove))
        {
            var frontier = new Stack<(int X, int Y)>([start]);
            while (frontier.TryPop(out (int X, int Y) cell))
            {
                startOf[cell] = start;
                foreach ((int, int) next in Block(cell, cell, margin: 1))
                {
                    if (unvisited.Remove(next))
                        frontier.Push(next);
                }
            }
        }
        return [.. pieces.GroupBy(piece => startOf[Corner(piece)], (_, cluster) => cluster.ToArray())];
    }

    private static IEnumerable<(int X, int Y)> Block((int X, int Y) first, (int X, int Y) last, int margin)
    {
        for (int x = first.X - margin; x <= last.X + margin; x++)
        {
            for (int y = first.Y - margin; y <= last.Y + margin; y++)
                yield return (x, y);
        }
    }
}
