# The main job on the shipped sample, from the file to the report.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"
Import-Module $Manifest
$output = Reset-Folder "$Artifacts/demo"

$estimates = Import-AreaData "$Root/samples/districts.csv" |
    Invoke-FayHerriot 'income ~ education + age65 + unemployed' -Keep region |
    Get-BootstrapMse
$estimates | Export-Csv -LiteralPath "$output/estimates.csv"
$title = 'Household income by district (simulated)'
$estimates | Export-SaeReport "$output/report.html" -Title $title -Map "$Root/samples/districts.geojson"

$estimates | Get-SaeModel | Out-String -Width 120
$estimates | Select-Object -First 10 | Out-String -Width 120
"All $($estimates.Count) rows and the report are in $output"
