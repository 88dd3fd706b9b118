using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Numerics.Sparse;

/// <summary>
/// Neighbouring columns of the factor that have the same rows (a supernode), stored as a dense rectangle, column by
/// column. Its first rows are its own columns.
/// </summary>
/// <param name="Start">The slot of its first entry.</param>
internal readonly record struct Panel(int FirstColumn, int Width, int[] Rows, int Start)
{
    public int Height => Rows.Length;

    /// <summary>The slot of an entry, by its places within the panel.</summary>
    public int Slot(int row, int column) => Start + column * Rows.Length + row;
}

/// <summary>The panel's rows from <c>From</c> up to <c>To</c> are columns of one later panel.</summary>
/// <param name="Places">For each of the panel's rows from <c>From</c> on, its place in that later panel.</param>
internal readonly record struct PanelLink(int From, int To, int Target, int[] Places);

/// <summary>
/// Where the factor of a sparse symmetric matrix has entries. It is found once, and serves every matrix with the same
/// entries, on any thread. The matrix, its factor and its selected inverse all use its slots.
/// </summary>
internal sealed class SparsePattern
{
    /// <summary>A gigabyte for each copy. The tracts of a large country need a twentieth of it.</summary>
    private const long MostSlots = 125_000_000;

    private readonly int[] _places;
    private readonly int[] _panelOfColumn;

    /// <param name="cliques">Sets of variables, each pair of which shares an entry.</param>
    public SparsePattern(int size, IEnumerable<int[]> cliques, IReadOnlyList<ConstraintSet> constraints)
    {
        int[][] links = LinksOf(size, [.. cliques]);
        Order = EliminationOrder.Find(links, constraints);
        Multipliers = constraints.Sum(set => set.Multipliers.Length);
        _places = EliminationOrder.Inverse(Order);
        _panelOfColumn = new int[size];
        Panels = FindPanels(EliminationOrder.Renumbered(links, Order));
        Links = Array.ConvertAll(Panels, LinksToLaterPanels);
        foreach (Panel panel in Panels)
        {
            Slots += panel.Width * panel.Height;
            Tallest = Math.Max(Tallest, panel.Height);
        }
    }

    /// <summary>The variable of each column.</summary>
    public int[] Order { get; }

    public int Size => Order.Length;

    /// <summary>How many variables are Lagrange multipliers, each of which has a negative pivot.</summary>
    public int Multipliers { get; }

    public Panel[] Panels { get; }

    /// <summary>For each panel, the later ones that it updates.</summary>
    public PanelLink[][] Links { get; }

    public int Slots { get; }

    public int Tallest { get; }

    /// <summary>The one slot of entries (a, b) and (b, a), for variables that share a clique or are the same.</summary>
    public int Slot(int a, int b)
    {
        int column = Math.Min(_places[a], _places[b]);
        int row = Math.Max(_places[a], _places[b]);
        Panel panel = Panels[_panelOfColumn[column]];
        return panel.Slot(Array.BinarySearch(panel.Rows, row), column - panel.FirstColumn);
    }

    [MethodImpl(Kernels.Hot)]
    private static int[][] LinksOf(int size, int[][] cliques)
    {
        var cliquesOf = new List<int[]>[size];
        for (int variable = 0; variable < size; variable++)
            cliquesOf[variable] = [];
        foreach (int[] clique in cliques)
        {
            foreach (int variable in clique)
                cliquesOf[variable].Add(clique);
        }

        int[][] links = new int[size][];
        int[] lastSeenBy = new int[size];
        Array.Fill(lastSeenBy, -1);
        List<int> found = [];
        for (int variable = 0; variable < size; variable++)
        {
            found.Clear();
            lastSeenBy[variable] = variable;
            foreach (int[] clique in cliquesOf[variable])
            {
                foreach (int other in clique)
                {
                    if (lastSeenBy[other] != variable)
                        found.Add(other);
                    lastSeenBy[other] = variable;
                }
            }
            links[variable] = [.. found];
        }
        return links;
    }

    private Panel[] FindPanels(int[][] earlier)
    {
        int[] parents = EliminationOrder.Parents(earlier);
        int[] heights = WalkRows(earlier, parents, rowsOfColumn: new int[Size][]);

        List<Panel> panels = [];
        int[]?[] rowsOfColumn = new int[Size][];
        long slots = 0;
        for (int first = 0; first < Size; first += panels[^1].Width)
        {
            int last = first;
            while (parents[last] == last + 1 && heights[last] == heights[last + 1] + 1)
                last++;
            int width = last - first + 1;
            int[] rows = new int[heights[first]];
            rowsOfColumn[first] = rows;
            _panelOfColumn.AsSpan(first, width).Fill(panels.Count);
            panels.Add(new Panel(first, width, rows, (int)slots));
            slots += (long)width * rows.Length;
            if (slots > MostSlots)
            {
                throw Limits.Exceeded(
                    "The model's system of equations",
                    MostSlots,
                    "entries",
                    "Use fewer neighbours for each area, or fewer groups that cross each other."
                );
            }
        }
        WalkRows(earlier, parents, rowsOfColumn);
        return [.. panels];
    }

    /// <summary>
    /// A row of the factor has an entry in each column on the way up the tree from one of the matrix's own entries.
    /// Counts each column's rows, and lists them where there is an array to take them.
    /// </summary>
    [MethodImpl(Kernels.Hot)]
    private static int[] WalkRows(int[][] earlier, int[] parents, int[]?[] rowsOfColumn)
    {
        int[] heights = new int[parents.Length];
        int[] lastRow = new int[parents.Length];
        for (int row = 0; row < parents.Length; row++)
        {
            Visit(row, row);
            foreach (int start in earlier[row])
            {
                for (int column = start; lastRow[column] != row; column = parents[column])
                    Visit(row, column);
            }
        }
        return heights;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Visit(int row, int column)
        {
            lastRow[column] = row;
            if (rowsOfColumn[column] is { } rows)
                rows[heights[column]] = row;
            heights[column]++;
        }
    }

    [MethodImpl(Kernels.Hot)]
    private PanelLink[] LinksToLaterPanels(Panel panel)
    {
        List<PanelLink> links = [];
        for (int from = panel.Width; from < panel.Height; from = links[^1].To)
        {
            int target = _panelOfColumn[panel.Rows[from]];
            int to = from;
            while (to < panel.Height && _panelOfColumn[panel.Rows[to]] == target)
                to++;

            int[] targetRows = Panels[target].Rows;
            int[] places = new int[panel.Height - from];
            int place = 0;
            for (int i = 0; i < places.Length; i++)
            {
                while (targetRows[place] != panel.Rows[from + i])
                    place++;
                places[i] = place;
            }
            links.Add(new PanelLink(from, to, target, places));
        }
        return [.. links];
    }
}
