using System.Management.Automation;
using SaeTools.Engine.Publishing;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Get, "AreaRank")]
[OutputType(typeof(AreaRank))]
public sealed class GetAreaRankCommand : ReplicateCommand
{
    [Parameter]
    public SwitchParameter Ascending { get; set; }

    private protected override void Finish()
    {
        RankInterval?[] ranks = Run(context => AreaRanker.Run(Rows, Ascending, ReplicateOptions, context));
        WriteForEach((row, i) => KeptColumns.Around(new AreaRank(row, ranks[i]), row));
    }
}
