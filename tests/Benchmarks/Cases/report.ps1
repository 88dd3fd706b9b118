$fit = & $models.linear $areas
$bootstrap, $checks, $page, $workbook = Measure-Median -Runs 5 @(
    { $fit | Get-BootstrapMse }
    { $fit | Test-SaeModel }
    { $fit | Export-SaeReport "$Work/report.html" }
    { $fit | Export-SaeReport "$Work/report.xlsx" }
)
Write-Row '`Test-SaeModel`' $checks 'linear bootstrap' $bootstrap
Write-Row '`Export-SaeReport`, a page with its checks' $page 'linear bootstrap' $bootstrap
Write-Row '`Export-SaeReport`, a workbook with its checks' $workbook 'linear bootstrap' $bootstrap
