# The main job on a shipped sample, from the file to the analyst's report, and then a release for the public.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"
Import-Module $Manifest
$output = Reset-Folder "$Artifacts/demo"
$map = "$Root/samples/districts.geojson"

# Bills follow the climate, which no column holds and which neighbours share.
$estimates = Import-AreaData "$Root/samples/energy.csv" |
    Invoke-FayHerriot 'energy ~ education + age65' -Neighbor $map -Spatial SAR -Keep region
$regions = $estimates | Get-AggregateEstimate region -Weight households
$differences = $estimates | Compare-AreaEstimate -Weight households

$estimates | Export-Csv -LiteralPath "$output/estimates.csv"
$title = 'Energy bills by district (simulated)'
$estimates + $regions + $differences | Export-SaeReport "$output/report.html" -Title $title -Map $map

$districts = Import-AreaData "$Root/samples/districts.csv"
$fits = @(
    , (Import-AreaData "$Root/samples/energy-years.csv" |
        Invoke-FayHerriot 'energy ~ education + age65 + year' -Period year -Neighbor $map -Spatial SAR)
    , ($districts | Invoke-FayHerriot 'income ~ education + age65 + unemployed')
    , ($districts | Invoke-FayHerriot 'poverty ~ education + age65 + unemployed' -Family Binomial -SampleSize n)
)
$labels = @{
    Title = @{ energy = 'Mean energy bill'; income = 'Mean household income'; poverty = 'Households in poverty' }
    Unit = @{ energy = '$'; income = '$'; poverty = '%' }
    Multiplier = @{ poverty = 100 }
    Better = @{ energy = 'Lower'; income = 'Higher'; poverty = 'Lower' }
}
$release = $fits | ForEach-Object {
    $_
    $_ | Get-AggregateEstimate region -Weight households
    $_ | Get-AggregateEstimate -Weight households
} | ConvertTo-SaeRelease @labels
$words = @{ Title = 'Living standards by district'; Source = 'a simulated household survey' }
$release | Export-SaeReport "$output/release.html" @words -Map $map
$release | Export-SaeReport "$output/release.xlsx" @words

$estimates | Get-SaeModel | Out-String -Width 120
$estimates | Test-SaeModel -Neighbor $map | Where-Object Status -NE Info | Out-String -Width 120
$estimates | Select-Object -First 10 | Out-String -Width 120

# The sample is simulated, so the true bills are known.
$truth = @{}
Import-AreaData "$Root/samples/energy-truth.csv" -Area district, year |
    Where-Object year -EQ 2024 |
    ForEach-Object { $truth[$_.district] = $_.energy }

function Measure-Error([string] $Column) {
    $sampled = $estimates | Where-Object Direct -NE $null
    $squares = $sampled | ForEach-Object { [math]::Pow($_.$Column - $truth[$_.Area], 2) }
    [math]::Round([math]::Sqrt(($squares | Measure-Object -Average).Average))
}
$covered = $estimates | Where-Object { $_.Lower -le $truth[$_.Area] -and $truth[$_.Area] -le $_.Upper }
"Against the true bills, the survey's root mean squared error is $(Measure-Error Direct), " +
"and the model's $(Measure-Error Estimate)."
"$($covered.Count) of the $($estimates.Count) 95% intervals hold the truth."
"All rows and the analyst's report are in $output. For the readers' page, open release.html there."
