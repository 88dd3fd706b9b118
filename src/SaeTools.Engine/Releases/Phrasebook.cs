using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace SaeTools.Engine.Releases;

/// <summary>The fixed words of a release, by key. A blank in them is a name in braces.</summary>
public sealed partial class Phrasebook
{
    private const int MostBytes = 1 << 20;
    private const string LanguageKey = "language";

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly CultureInfo _culture;

    private Phrasebook(Dictionary<string, string> words, CultureInfo culture)
    {
        Words = words;
        _culture = culture;
    }

    public static Phrasebook English => field ??= new(BuiltIn(), CultureInfo.InvariantCulture);

    internal IReadOnlyDictionary<string, string> Words { get; }

    internal string Language => Words[LanguageKey];

    /// <summary>A user's file, with English for what it lacks.</summary>
    public static Phrasebook Open(string path, RunContext context)
    {
        Dictionary<string, string> given = ReadFile(path);
        foreach ((string key, string text) in given.Where(entry => English.Words.ContainsKey(entry.Key)))
            RequireKnownBlanks(path, key, text);
        string[] unknown = [.. given.Keys.Except(English.Words.Keys)];
        if (unknown.Length > 0)
            context.Warn($"{path} has entries that no report uses ({Wording.FirstFew(unknown)}). Check their names.");
        string[] lacking = [.. English.Words.Keys.Except(given.Keys)];
        bool isTranslation = given.GetValueOrDefault(LanguageKey)?.Split('-')[0] is not (null or "en");
        if (isTranslation && lacking.Length > 0)
        {
            context.Warn(
                $"{path} lacks {Wording.Count(lacking.Length, "phrase")} ({Wording.FirstFew(lacking)}). "
                    + "They stay in English."
            );
        }
        Dictionary<string, string> words = English.Words.ToDictionary(
            entry => entry.Key,
            entry => given.GetValueOrDefault(entry.Key, entry.Value)
        );
        return new Phrasebook(words, CultureOf(path, words[LanguageKey]));
    }

    public string Say(Phrase phrase)
    {
        string Fill(Match blank) => Text(phrase.Blanks.First(own => own.Name == blank.Groups[1].Value).Value);
        return Blank().Replace(Words[phrase.Key], Fill);
    }

    internal string Say(string key, params (string Name, object Value)[] blanks) => Say(new Phrase(key, blanks));

    private string Text(object value) =>
        value switch
        {
            string text => text,
            IEnumerable<string> list => string.Join(", ", list),
            _ => ((IFormattable)value).ToString("#,0.###############", _culture),
        };

    private static Dictionary<string, string> BuiltIn()
    {
        using var reader = new StreamReader(typeof(Phrasebook).Assembly.GetManifestResourceStream("wording.json")!);
        return Parse(reader.ReadToEnd());
    }

    private static Dictionary<string, string> ReadFile(string path)
    {
        const string Mend = "Start from a copy of samples/wording.json.";
        if (!File.Exists(path))
            throw new SaeException(ErrorId.FileNotFound, $"{path} does not exist. {Mend}");
        if (new FileInfo(path).Length > MostBytes)
            throw Limits.Exceeded(path, MostBytes, "bytes", Mend);
        try
        {
            string text = File.ReadAllText(path);
            return text.Contains('\uFFFD', StringComparison.Ordinal)
                ? throw new SaeException(ErrorId.InvalidFile, $"{path} is not in UTF-8. Save it in that encoding.")
                : Parse(text);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            string place = error is JsonException { LineNumber: { } line } ? $", line {line + 1}," : "";
            throw new SaeException(ErrorId.InvalidFile, $"{path}{place} is not a JSON object of texts. {Mend}", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new SaeException(ErrorId.InvalidFile, $"{path} cannot be read: {error.Message}", error);
        }
    }

    private static Dictionary<string, string> Parse(string json)
    {
        using var document = JsonDocument.Parse(json, Lenient);
        Dictionary<string, string> words = [];
        foreach (JsonProperty entry in document.RootElement.EnumerateObject())
            words[entry.Name] = entry.Value.GetString() ?? "";
        return words;
    }

    private static void RequireKnownBlanks(string path, string key, string text)
    {
        static IEnumerable<string> BlanksIn(string words) => Blank().Matches(words).Select(blank => blank.Value);
        if (BlanksIn(text).Except(BlanksIn(English.Words[key])).FirstOrDefault() is not { } unknown)
            return;
        throw new SaeException(
            ErrorId.InvalidFile,
            $"{path}: {Wording.Quote(key)} has the blank {unknown}, which nothing fills. "
                + $"Keep the names in braces as they are in English: \"{English.Words[key]}\""
        );
    }

    private static CultureInfo CultureOf(string path, string language)
    {
        if (!LanguageTag().IsMatch(language))
        {
            throw new SaeException(
                ErrorId.InvalidFile,
                $"{path}: the language {Wording.Quote(language)} is not a tag such as 'de' or 'pt-BR'. Correct it."
            );
        }
        try
        {
            return CultureInfo.GetCultureInfo(language);
        }
        catch (CultureNotFoundException)
        {
            // A machine without culture data can still write the page, whose figures the browser formats.
            return CultureInfo.InvariantCulture;
        }
    }

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex Blank();

    [GeneratedRegex(@"^[a-zA-Z]{2,3}(-[a-zA-Z]{4})?(-([a-zA-Z]{2}|[0-9]{3}))?\z")]
    private static partial Regex LanguageTag();
}
