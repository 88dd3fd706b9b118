using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using SaeTools.Engine.Saving;

namespace SaeTools.Engine.Tests;

/// <summary>The format follows the option records, so a change to one must not break old files.</summary>
public class FormatTests
{
    /// <summary>What is not saved: it is set by loading, or serves only a search.</summary>
    private static readonly string[] Unsaved =
    [
        "ModelOptions.Saved",
        "CandidateScore.ParameterCount",
        "CandidateScore.Failure",
    ];

    private static readonly Dictionary<Type, string> PlainValues = new()
    {
        [typeof(string)] = "text",
        [typeof(bool)] = "logical",
        [typeof(int)] = "number",
        [typeof(double)] = "number",
        [typeof(int[])] = "numbers",
        [typeof(double[])] = "numbers",
    };

    /// <summary>These stand in many places, and are listed once.</summary>
    private static readonly Dictionary<Type, string> SharedParts = new()
    {
        [typeof(Table)] = "table",
        [typeof(Column)] = "column",
    };

    private static readonly JsonSerializerOptions Options = FitJson.Options([], new RunContext());

    [Fact]
    public void The_names_are_as_pinned()
    {
        string[] actual = [.. Names().Distinct().Order(StringComparer.Ordinal)];
        string copy = DataPath("names.actual.txt");
        File.WriteAllLines(copy, actual);

        string[] pinned = File.ReadAllLines(DataPath("names.txt"));

        Assert.True(pinned.All(actual.Contains), $"Saved files hold {string.Join("; ", pinned.Except(actual))}.");
        Assert.True(actual.All(pinned.Contains), $"The format has new names. Copy {copy} over Saving/names.txt.");
    }

    [Fact]
    public void No_option_is_left_out()
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        IEnumerable<string> leftOut =
            from type in Parts().Select(part => part.Type).Distinct()
            where type.Kind == JsonTypeInfoKind.Object
            from property in type.Type.GetProperties(Any)
            where property.CanWrite || type.Type.GetField($"<{property.Name}>k__BackingField", Any) is not null
            where !type.Properties.Any(saved => ColumnNames.Same(saved.Name, property.Name))
            select $"{type.Type.Name}.{property.Name}";

        Assert.Empty(leftOut.Except(Unsaved));
    }

    [Fact]
    public void Every_step_has_a_kind()
    {
        IEnumerable<Type> steps = typeof(Step).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Step)));

        Assert.Empty(steps.Where(type => !type.IsAbstract).Except(FitJson.StepKinds.Values));
    }

    /// <summary>Each name with its place and what it holds, and each word that it may be.</summary>
    private static IEnumerable<string> Names() =>
        from part in Parts()
        from value in Values(part.Type)
        select $"{part.Path} {value}";

    private static string[] Values(JsonTypeInfo info)
    {
        if (info.Type.IsEnum)
            return Enum.GetNames(info.Type);
        string? kind = PlainValues.GetValueOrDefault(info.Type) ?? SharedParts.GetValueOrDefault(info.Type);
        return kind is null ? [] : [kind];
    }

    private static IEnumerable<(string Path, JsonTypeInfo Type)> Parts() =>
        FitJson.StepKinds.Append(new("fit", typeof(StoredFit))).SelectMany(root => Parts(root.Key, root.Value, []));

    /// <param name="outer">The types that hold this one. One that holds itself is followed one level down.</param>
    private static IEnumerable<(string Path, JsonTypeInfo Type)> Parts(string path, Type type, Type[] outer)
    {
        JsonTypeInfo info = Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        if (outer.Count(holder => holder == type) > 1)
            return [];
        if (info.Converter is IStoredAs plainer)
        {
            return SharedParts.TryGetValue(type, out string? shared)
                ? [(path, info), .. Parts(shared, plainer.Stored, outer)]
                : Parts(path, plainer.Stored, outer);
        }

        IEnumerable<(string, JsonTypeInfo)> Inner(string name, Type inner) =>
            Parts(path + name, inner, [.. outer, type]);
        IEnumerable<JsonPropertyInfo> saved = info.Properties.Where(property => property.ShouldSerialize is null);
        return
        [
            (path, info),
            .. saved.SelectMany(property => Inner($".{property.Name}", property.PropertyType)),
            .. info.ElementType is { } element ? Inner("[]", element) : [],
        ];
    }
}
