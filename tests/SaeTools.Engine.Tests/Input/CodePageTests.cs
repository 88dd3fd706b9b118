using System.Globalization;
using System.Text;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Tests;

/// <summary>Text that is not Unicode.</summary>
public class CodePageTests
{
    [Theory, InlineData("en-US", "ansi", 1252), InlineData("pl-PL", "ansi", 1250), InlineData("ru-RU", "oem", 866)]
    public void Ansi_and_oem_follow_the_culture(string culture, string name, int page)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        int found = TextDecoder.Named(name).CodePage;
        CultureInfo.CurrentCulture = before;
        Assert.Equal(page, found);
    }

    [Theory]
    [InlineData("windows-1251", "Тула Омск", "Òóëà")]
    [InlineData("windows-1257", "Panevėžys Telšiai", "Panevëþys")]
    public void A_code_page_that_looks_wrong_is_shown_and_can_be_named(string page, string names, string garbled)
    {
        var context = new RunContext();
        Encoding encoding = TextDecoder.Named(page);
        byte[] bytes = encoding.GetBytes($"k,y\n{names.Replace(" ", ",1\n", StringComparison.Ordinal)},2");

        TableFile.Read(bytes, new(), context);
        Assert.Matches($"'{garbled}'.*-Encoding", context.Warnings());
        Assert.Equal(names.Split(' '), TableFile.Read(bytes, new() { Encoding = encoding }, context).Cells("k"));
    }

    [Theory]
    [InlineData("windows-1251", "Тула Омск Москва Пермь Воронеж Ярославль Челябинск Краснодарский")]
    [InlineData("gbk", "北京市 天津市 河北省 山西省 辽宁省 吉林省")]
    [InlineData("euc-kr", "서울특별시 부산광역시 대구광역시 인천광역시 경기도 강원도 충청북도")]
    [InlineData(
        "shift_jis",
        "北海道 青森県 岩手県 宮城県 秋田県 山形県 福島県 茨城県 栃木県 群馬県 さいたま市 千葉県 東京都 つくば市 いわき市 ひたちなか市"
    )]
    [InlineData("windows-1250", "Středočeský Plzeňský Vysočina Děčín Přerov Břeclav Kroměříž Třebíč")]
    [InlineData("windows-1250", "Łódzkie Małopolskie Śląskie Białystok Poznań Gdańsk Częstochowa")]
    [InlineData("windows-1252", "Ardèche Ariège Corrèze Drôme Finistère Hérault Isère Lozère Nièvre Rhône Vendée")]
    [InlineData("windows-1252", "Tromsø Bodø Ålesund Bærum Gjøvik Tønsberg Møre Østfold Trøndelag Førde")]
    public void A_code_page_is_detected_from_enough_names(string page, string names)
    {
        string text = "k,y\n" + string.Join('\n', names.Split(' ').Select(name => $"{name},1.5"));
        Assert.Equal(names.Split(' '), FormatSupport.Import(TextDecoder.Named(page).GetBytes(text)).Cells("k"));
    }
}
