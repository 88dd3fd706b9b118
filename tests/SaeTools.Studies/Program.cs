using SaeTools.Studies;

switch (args)
{
    case ["samples", string folder]:
        foreach ((string name, string text) in SampleFiles.All())
            File.WriteAllText(Path.Join(folder, name), text);
        return 0;
    case ["table", string areas, string path]:
        File.WriteAllLines(path, BenchmarkTable.Lines(int.Parse(areas, null)));
        return 0;
    case ["study", string wanted]:
        (string Name, Action Run)[] studies = [.. StudyAttribute.All()];
        var chosen = studies.Where(study => wanted == "all" || wanted == study.Name).ToList();
        foreach ((string name, Action run) in chosen)
        {
            Console.WriteLine($"\n## {name}");
            run();
        }
        if (chosen.Count == 0)
            Console.Error.WriteLine(
                $"There is no study '{wanted}'. They are {string.Join(", ", studies.Select(study => study.Name))}."
            );
        return chosen.Count > 0 ? 0 : 1;
    default:
        Console.Error.WriteLine("Usage: study NAME | samples FOLDER | table AREAS FILE");
        return 1;
}
