# Households in 100 areas, with five continuous covariates: the sample census has only eight kinds, which is too easy.
$random = [random]::new(1)
$effects = 1..100 | ForEach-Object { 0.5 * $random.NextDouble() }
$households = foreach ($index in 0..24999) {
    $x = foreach ($term in 1..5) { [math]::Round($random.NextDouble(), 4) }
    $noise = $random.NextDouble() + $random.NextDouble() - 1
    $income = [math]::Exp(9 + $x[0] + $x[1] - $x[2] + 0.5 * $x[3] + $effects[$index % 100] + $noise)
    "A$($index % 100),$([int] $income),$($x -join ','),$($index % 400),$(1 + $index % 7)"
}
function Write-Households([string] $Name, [string[]] $Lines, [int] $Copies = 1) {
    $path = "$Work/$Name.csv"
    [IO.File]::WriteAllText($path, "Area,income,x1,x2,x3,x4,x5,cluster,w`n")
    foreach ($copy in 1..$Copies) { [IO.File]::AppendAllLines($path, $Lines) }
    $path
}
$survey = Write-Households unit-survey $households[0..1999]
$fit = "Invoke-NestedErrorModel 'income ~ $terms' -Path '$survey' -Area Area -Transform Log -PovertyLine 15000"

$job = [scriptblock]::Create("$fit -Census '$(Write-Households unit-census $households)' | Get-BootstrapMse 200")
Write-BaselineRow 'Mean, headcount and gap for 25,000 census units, 200 replicates' (Measure-Median $job)

$large = Write-Households unit-census-large $households -Copies 200
$largeJob = "$fit -Census '$large' | Get-BootstrapMse 200 | Export-Csv '$Work/units.csv'"
Write-PeakRow 'The same for 5,000,000 units, from a file' $largeJob

$design = '-Weight w -Cluster cluster'
$figures = '-Statistic Mean, Headcount, PovertyGap, Severity, Gini, Median -Quantile 0.1, 0.9'
$allJob = "$fit $design -Automatic $figures -Census '$large' | Get-BootstrapMse 200 | Export-Csv '$Work/units.csv'"
Write-PeakRow 'The same with weights, clusters, -Automatic and all indicators' $allJob

# Clusters of ten records, about 13 in each of 3,000 areas. The records are their own census.
$effects = 1..3000 | ForEach-Object { 1.5 * $random.NextDouble() }
$outcomes = foreach ($cluster in 0..39999) {
    $area = $cluster % 3000
    $shared = $effects[$area] + 1.5 * $random.NextDouble() - 3
    foreach ($record in 0..9) {
        $x = $households[$random.Next(25000)].Split(',')[2..6]
        $chance = 1 / (1 + [math]::Exp([double] $x[2] - $x[0] - $x[1] - $shared))
        "A$area,$([int] ($random.NextDouble() -lt $chance)),$($x -join ','),$cluster,$(1 + $random.Next(4))"
    }
}
$records = Write-Households unit-outcomes $outcomes
$logistic = "Invoke-NestedErrorModel 'income ~ $terms' -Path '$records' -Census '$records' -Area Area -Family Binomial"
Write-PeakRow 'A logistic model of 400,000 records in 3,000 areas' "$logistic $design | Export-Csv '$Work/units.csv'"
Remove-Item -LiteralPath $large, $records
