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
    case ["map", string areas, string periods, string folder]:
        new BenchmarkMap(int.Parse(areas, null)).Write(int.Parse(periods, null), folder);
        return 0;
    case ["indicators", string areas, string path]:
        File.WriteAllLines(path, JointProblem.WithGaps(4, int.Parse(areas, null), variance: 1).Lines());
        return 0;
    case ["covariates", string areas, string count, string path]:
        File.WriteAllLines(path, BenchmarkCovariates.Lines(int.Parse(areas, null), int.Parse(count, null)));
        return 0;
    case ["study", string wanted]:
        return RunStudies(wanted);
    default:
        Console.Error.WriteLine(
            "Usage: study NAME | samples FOLDER | table AREAS FILE | indicators AREAS FILE | map AREAS PERIODS FOLDER"
                + " | covariates AREAS COUNT FILE"
        );
        return 1;
}

static int RunStudies(string wanted)
{
    (string Name, Action Run)[] studies = [.. StudyAttribute.All()];
    (string Name, Action Run)[] chosen = [.. studies.Where(study => wanted == "all" || wanted == study.Name)];
    if (chosen.Length == 0)
    {
        string names = string.Join(", ", studies.Select(study => study.Name));
        Console.Error.WriteLine($"There is no study '{wanted}'. They are {names}.");
        return 1;
    }
    foreach ((string name, Action run) in chosen)
    {
        Console.WriteLine($"\n## {name}");
        run();
    }
    return 0;
}
