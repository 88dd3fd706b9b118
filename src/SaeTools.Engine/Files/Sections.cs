namespace SaeTools.Engine.Files;

/// <summary>Blocks of rows that repeat their keys under one-cell headings, such as a block for each year.</summary>
/// <param name="Rows">The rows of the data, without the headings.</param>
/// <param name="Headings">For each of those rows, its heading.</param>
internal sealed record Sections(List<int> Rows, List<string> Headings)
{
    public const string ColumnName = "Section";

    /// <summary>Null unless the data begins with a heading and has another.</summary>
    public static Sections? Find(Grid grid, RowKinds kinds, Header header, int end)
    {
        // A heading that is centred over the numbers passes for a row of units.
        int first = header.FirstDataRow;
        if (first - 1 > Math.Max(0, header.Row) && grid.IsLone(first - 1) && !grid.IsLone(first))
            first--;
        if (kinds.Extent - kinds.FirstColumn < 2 || !grid.IsLone(first))
            return null;

        int[] rows = [.. Enumerable.Range(first, end - first)];
        string Key(int row) => grid.Text(row, kinds.FirstColumn);
        HashSet<string> keys = [.. rows.Where(row => !grid.IsLone(row) && Key(row) != "").Select(Key)];
        List<Stretch> stretches = Stretches(rows, row => grid.IsLone(row) && !keys.Contains(Key(row)));

        // An area with no values in any block looks like a heading, but ends every run of lone cells alike.
        string LoneText(int row) => grid.Text(row, grid.FirstFilled(row));
        List<Stretch> blocks = Blocks(stretches, Key, row => grid.Separator is not null && grid.Width(row) == 1);
        if (blocks.Count < 2 || blocks[0].Lone.Count == 0)
            return null;
        while (blocks.All(block => block.Lone.Count > 1 && LoneText(block.Lone[^1]) == LoneText(blocks[0].Lone[^1])))
            blocks.ForEach(block => block.DemoteLastHeading());

        var sections = new Sections([], []);
        string[] levels = new string[blocks[0].Lone.Count];
        foreach (Stretch block in blocks)
        {
            // A shorter run replaces the lower levels; a longer one begins with empty areas of the block before.
            int surplus = Math.Max(0, block.Lone.Count - levels.Length);
            sections.Add(block.Lone.Take(surplus), levels);
            string[] own = [.. block.Lone.Skip(surplus).Select(LoneText)];
            own.CopyTo(levels, levels.Length - own.Length);
            sections.Add(block.Data, levels);
        }
        return sections;
    }

    private static List<Stretch> Stretches(int[] rows, Func<int, bool> mayBeHeading)
    {
        List<Stretch> stretches = [new([], [])];
        foreach (int row in rows)
        {
            bool isLone = mayBeHeading(row);
            if (isLone && stretches[^1].Data.Count > 0)
                stretches.Add(new Stretch([], []));
            (isLone ? stretches[^1].Lone : stretches[^1].Data).Add(row);
        }
        return stretches;
    }

    /// <summary>A stretch is a new block if it repeats a key, or if its lone cell is a line too short for an area.</summary>
    private static List<Stretch> Blocks(List<Stretch> stretches, Func<int, string> key, Func<int, bool> isShort)
    {
        List<Stretch> blocks = [];
        HashSet<string> seen = [];
        foreach (Stretch stretch in stretches)
        {
            bool repeats = stretch.Data.Select(key).Any(seen.Contains);
            if (
                blocks.Count == 0
                || repeats
                || (stretch.Data.Count > 0 && stretch.Lone.TrueForAll(row => isShort(row)))
            )
            {
                blocks.Add(stretch);
                seen.Clear();
            }
            else
            {
                blocks[^1].Data.AddRange([.. stretch.Lone, .. stretch.Data]);
            }
            seen.UnionWith(stretch.Data.Select(key));
        }
        return blocks;
    }

    private void Add(IEnumerable<int> rows, string[] levels)
    {
        string heading = string.Join(" / ", levels);
        foreach (int row in rows)
        {
            Rows.Add(row);
            Headings.Add(heading);
        }
    }

    /// <summary>A run of rows with one cell each, and the rows up to the next such run.</summary>
    private sealed record Stretch(List<int> Lone, List<int> Data)
    {
        public void DemoteLastHeading()
        {
            Data.Insert(0, Lone[^1]);
            Lone.RemoveAt(Lone.Count - 1);
        }
    }
}
