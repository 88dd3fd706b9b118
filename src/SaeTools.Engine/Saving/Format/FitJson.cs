using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Geometry;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Survey;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Saving;

/// <summary>
/// How a saved fit's records become JSON: each public property that can be set, under its own name. A name that is not
/// known is an error, since to ignore an option would give other results.
/// </summary>
internal static class FitJson
{
    /// <summary>The only types that a file can choose among.</summary>
    public static readonly IReadOnlyDictionary<string, Type> StepKinds = new Dictionary<string, Type>
    {
        ["areaModel"] = typeof(AreaModelStep),
        ["indicatorsModel"] = typeof(IndicatorsModelStep),
        ["unitModel"] = typeof(UnitModelStep),
        ["synthetic"] = typeof(SyntheticStep),
        ["composite"] = typeof(CompositeStep),
        ["bootstrap"] = typeof(BootstrapStep),
        ["benchmark"] = typeof(BenchmarkStep),
        ["sums"] = typeof(SumStep),
    };

    /// <param name="members">The archive's, by name.</param>
    public static JsonSerializerOptions Options(Dictionary<string, byte[]> members, RunContext context) =>
        new()
        {
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { Shape } },
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            Converters =
            {
                new JsonStringEnumConverter(allowIntegerValues: false),
                new ArrayStore<double>(members, ".f64"),
                new ArrayStore<int>(members, ".i32"),
                new StoredAs<Formula, string>(formula => formula.ToString(), Formula.Parse),
                new StoredAs<KeyColumns, IReadOnlyList<string>>(key => key.Names, names => new KeyColumns(names)),
                new StoredAs<Column, StoredColumn>(
                    column => StoredColumn.Of(column, context),
                    stored => stored.ToColumn()
                ),
                new StoredAs<Table, StoredTable>(StoredTable.Of, stored => stored.ToTable()),
                new StoredAs<NeighborSource, StoredGraph>(StoredGraph.Of, stored => stored.ToSource()),
                new StoredAs<ReplicateDesign, StoredReplicates>(StoredReplicates.Of, stored => stored.ToDesign()),
            },
        };

    private static void Shape(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo computed in type.Properties.Where(property => property.Set is null).ToArray())
            type.Properties.Remove(computed);
        if (type.Type == typeof(ReplicateOptions))
            ShapeReplicates(type);
        if (type.Type == typeof(Step))
            ShapeSteps(type);
    }

    /// <summary>Threads change no result, and belong to the machine that runs the step.</summary>
    private static void ShapeReplicates(JsonTypeInfo type)
    {
        type.Properties.Single(property => property.Name == "threads").ShouldSerialize = (_, _) => false;
        type.OnDeserialized = options =>
        {
            if (options is not ReplicateOptions { Replicates: >= 0 and <= Limits.Replicates, Threads: null })
                throw new InvalidDataException("a step's replicates are out of range");
        };
    }

    private static void ShapeSteps(JsonTypeInfo type)
    {
        type.PolymorphismOptions = new JsonPolymorphismOptions { TypeDiscriminatorPropertyName = "kind" };
        foreach ((string kind, Type step) in StepKinds)
            type.PolymorphismOptions.DerivedTypes.Add(new JsonDerivedType(step, kind));
    }
}
