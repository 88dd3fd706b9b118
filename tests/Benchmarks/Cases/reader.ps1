$folder = Get-MapFolder 3265
$table = Import-AreaData "$folder/table.csv"
$estimates = foreach ($name in (1..10).ForEach({ "y$_" })) {
    $table | Add-Member $name -MemberType AliasProperty -Value y -PassThru |
        Invoke-FayHerriot "$name ~ $terms" -Variance v
}
$page = "$Work/reader.html"
$writing = Measure-Median -Runs 3 {
    $estimates | ConvertTo-SaeRelease | Export-SaeReport $page -Map "$folder/map.geojson"
}
$size = '{0:0.0} MB' -f ((Get-Item -LiteralPath $page).Length / 1e6)
Write-Row "The reader's page of 10 indicators and 3,265 mapped areas: write" $writing -Note $size

if ($browser = Find-Browser) {
    Restore-NodePackage
    $seconds, $elements = node "$PSScriptRoot/../open-page.js" $browser $page
    Write-Row 'The same page: open in Chromium' $seconds -Note ('{0:N0} elements' -f [int] $elements)
}
