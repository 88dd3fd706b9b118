using CSparse;
using CSparse.Ordering;
using CSparse.Storage;

namespace SaeTools.Engine.Numerics.Sparse;

/// <summary>
/// Linear constraints on some variables whose matrix is singular without them. No pivot is 0 if the anchors, one for
/// each constraint, are eliminated after the Lagrange multipliers, and those after all the other members.
/// </summary>
/// <param name="Anchors">Members that, held at 0, would make the matrix of the others positive definite.</param>
internal sealed record ConstraintSet(int[] Members, int[] Multipliers, int[] Anchors)
{
    public ConstraintSet Shifted(int offset) =>
        new(
            Array.ConvertAll(Members, variable => variable + offset),
            Array.ConvertAll(Multipliers, variable => variable + offset),
            Array.ConvertAll(Anchors, variable => variable + offset)
        );
}

/// <summary>An order of the variables that keeps the factor sparse, with each subtree of columns in one run.</summary>
internal static class EliminationOrder
{
    /// <summary>The variable that is eliminated at each place.</summary>
    /// <param name="links">For each variable, the others that share an entry with it.</param>
    public static int[] Find(int[][] links, IReadOnlyList<ConstraintSet> constraints)
    {
        int[] order = Defer(MinimumDegree(links), constraints);
        int[] parents = Parents(Renumbered(links, order));
        return Array.ConvertAll(Postorder(parents), place => order[place]);
    }

    public static int[] Inverse(int[] order)
    {
        int[] places = new int[order.Length];
        for (int place = 0; place < order.Length; place++)
            places[order[place]] = place;
        return places;
    }

    /// <summary>For each place, the earlier places that it is linked to.</summary>
    public static int[][] Renumbered(int[][] links, int[] order)
    {
        int[] places = Inverse(order);
        int[][] earlier = new int[order.Length][];
        List<int> found = [];
        for (int place = 0; place < order.Length; place++)
        {
            found.Clear();
            foreach (int other in links[order[place]])
            {
                if (places[other] < place)
                    found.Add(places[other]);
            }
            earlier[place] = [.. found];
        }
        return earlier;
    }

    /// <summary>Liu's elimination tree: a column's parent is its first row below the diagonal, or -1.</summary>
    public static int[] Parents(int[][] earlier)
    {
        int[] parents = new int[earlier.Length];
        int[] ancestors = new int[earlier.Length];
        for (int row = 0; row < earlier.Length; row++)
        {
            parents[row] = -1;
            ancestors[row] = -1;
            foreach (int start in earlier[row])
            {
                int column = start;
                while (column >= 0 && column < row)
                {
                    int next = ancestors[column];
                    ancestors[column] = row;
                    if (next < 0)
                        parents[column] = row;
                    column = next;
                }
            }
        }
        return parents;
    }

    private static int[] MinimumDegree(int[][] links)
    {
        int size = links.Length;
        int[] starts = new int[size + 1];
        List<int> rows = [];
        for (int column = 0; column < size; column++)
        {
            rows.Add(column);
            rows.AddRange(links[column]);
            starts[column + 1] = rows.Count;
        }
        if (rows.Count == size)
            return [.. Enumerable.Range(0, size)];
        var pattern = new SymbolicColumnStorage(size, size, starts, [.. rows], copy: false);
        return AMD.Generate(pattern, ColumnOrdering.MinimumDegreeAtPlusA)[..size];
    }

    /// <summary>Moves each set's multipliers, and then its anchors, to just after its last member.</summary>
    private static int[] Defer(int[] order, IReadOnlyList<ConstraintSet> constraints)
    {
        int[] places = Inverse(order);
        bool[] isDeferred = new bool[order.Length];
        int[]?[] followers = new int[order.Length][];
        foreach (ConstraintSet set in constraints)
        {
            int[] deferred = [.. set.Multipliers, .. set.Anchors];
            foreach (int variable in deferred)
                isDeferred[variable] = true;
            int last = set.Members.Max(member => places[member]);
            followers[last] = [.. followers[last] ?? [], .. deferred];
        }

        List<int> result = new(order.Length);
        for (int place = 0; place < order.Length; place++)
        {
            if (!isDeferred[order[place]])
                result.Add(order[place]);
            result.AddRange(followers[place] ?? []);
        }
        return [.. result];
    }

    /// <summary>Children before their parent, and each subtree together. The pivots stay the same.</summary>
    private static int[] Postorder(int[] parents)
    {
        int[] sizes = new int[parents.Length];
        for (int column = 0; column < parents.Length; column++)
        {
            sizes[column]++;
            if (parents[column] >= 0)
                sizes[parents[column]] += sizes[column];
        }

        // From the roots down, each subtree takes the last free places of its parent's run.
        int[] order = new int[parents.Length];
        int[] lastFree = new int[parents.Length];
        int lastFreeForRoots = parents.Length - 1;
        for (int column = parents.Length - 1; column >= 0; column--)
        {
            ref int place = ref parents[column] < 0 ? ref lastFreeForRoots : ref lastFree[parents[column]];
            order[place] = column;
            lastFree[column] = place - 1;
            place -= sizes[column];
        }
        return order;
    }
}
