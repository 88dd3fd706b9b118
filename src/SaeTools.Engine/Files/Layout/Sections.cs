namespace SaeTools.Engine.Files;

/// <summary>Blocks of rows that repeat their keys under one-cell headings, such as a block for each year.</summary>
/// <param name="Rows">The rows of the data, without the headings.</param>
/// <param name="Headings">For each of those rows, its heading.</param>
internal sealed record Sections(List<int> Rows, List<string> Headings)
{
    public const string ColumnName = "Section";

    /// <summary>Null unless headings part the data into blocks.</summary>
    public static Sections? Find(Grid grid, RowKinds kinds, Header header, int end)
    {
        // A heading that is centred over the numbers passes for a row of units.
        int first = header.FirstDataRow;
        if (first - 1 > Math.Max(0, header.Row) && grid.IsLone(first - 1) && !grid.IsLone(first))
            first--;
        int[] rows = [.. Enumerable.Range(first, end - first)];
        if (kinds.Extent - kinds.FirstColumn < 2 || !rows.Any(grid.IsLone))
            return null;

        string Key(int row) => grid.Text(row, kinds.FirstColumn);
        HashSet<string> keys = [.. rows.Where(row => !grid.IsLone(row) && Key(row) != "").Select(Key)];
        List<Stretch> stretches = Stretches(rows, row => grid.IsLone(row) && !keys.Contains(Key(row)));
        if (!grid.IsLone(first))
            return WithoutFirstHeading(grid, stretches, Key, header);

        List<Stretch> blocks = Blocks(stretches, Key, row => grid.Separator is not null && grid.Width(row) == 1);
        if (blocks.Count < 2 || blocks[0].Lone.Count == 0)
            return null;

        // An area with no values in any block looks like a heading, but ends every run of lone cells alike.
        string LastHeading(Stretch block) => grid.FirstText(block.Lone[^1]);
        while (blocks.All(block => block.Lone.Count > 1 && LastHeading(block) == LastHeading(blocks[0])))
            blocks.ForEach(block => block.DemoteLastHeading());
        return OfBlocks(grid, blocks);
    }

    /// <summary>The first block's run of headings sets the number of levels, such as year and sex.</summary>
    private static Sections OfBlocks(Grid grid, List<Stretch> blocks)
    {
        var sections = new Sections([], []);
        string[] levels = new string[blocks[0].Lone.Count];
        foreach (Stretch block in blocks)
        {
            // A shorter run replaces the lower levels; a longer one begins with empty areas of the block before.
            int surplus = Math.Max(0, block.Lone.Count - levels.Length);
            sections.Add(block.Lone.Take(surplus), levels);
            string[] own = [.. block.Lone.Skip(surplus).Select(grid.FirstText)];
            own.CopyTo(levels, levels.Length - own.Length);
            sections.Add(block.Data, levels);
        }
        return sections;
    }

    /// <summary>
    /// The first block has its heading above the header, or none. Then every block must list the same areas once each,
    /// under a heading of its own.
    /// </summary>
    private static Sections? WithoutFirstHeading(Grid grid, List<Stretch> blocks, Func<int, string> key, Header header)
    {
        string[] areas = [.. blocks[0].Data.Select(key).Distinct()];
        bool areAlike = blocks.All(block => block.Data.Select(key).SequenceEqual(areas));
        if (blocks.Count < 2 || !areAlike || blocks.Skip(1).Any(block => block.Lone.Count != 1))
            return null;
        bool hasTitle = header.Row > 0 && grid.IsLone(header.Row - 1);
        string title = hasTitle ? grid.FirstText(header.Row - 1) : "";
        string[] headings = [title, .. blocks.Skip(1).Select(block => grid.FirstText(block.Lone[0]))];
        if (headings.Distinct().Count() < headings.Length)
            return null;

        var sections = new Sections([], []);
        foreach ((Stretch block, string heading) in blocks.Zip(headings))
            sections.Add(block.Data, [heading]);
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
            if (isLone)
                stretches[^1].Lone.Add(row);
            else
                stretches[^1].Data.Add(row);
        }
        return stretches;
    }

    /// <summary>
    /// A stretch is a new block if it repeats a key, or if its lone cell is a line too short for an area.
    /// </summary>
    private static List<Stretch> Blocks(List<Stretch> stretches, Func<int, string> key, Func<int, bool> isShort)
    {
        List<Stretch> blocks = [];
        HashSet<string> seen = [];
        foreach (Stretch stretch in stretches)
        {
            bool repeats = stretch.Data.Select(key).Any(seen.Contains);
            bool hasShortHeading = stretch.Data.Count > 0 && stretch.Lone.All(isShort);
            if (blocks.Count == 0 || repeats || hasShortHeading)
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
