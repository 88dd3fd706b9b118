# Households in 100 areas, with five continuous covariates: the sample census has only eight kinds, which is too easy.
$random = [random]::new(1)
$effects = 1..100 | ForEach-Object { 0.5 * $random.NextDouble() }
$households = foreach ($index in 0..24999) {
    $x = foreach ($term in 1..5) { [math]::Round($random.NextDouble(), 4) }
    $noise = $random.NextDouble() + $random.NextDouble() - 1
    $income = [math]::Exp(9 + $x[0] + $x[1] - $x[2] + 0.5 * $x[3] + $effects[$index % 100] + $noise)
    "A$($index % 100),$([int] $income),$($x -join ',')"
}
function Write-Households([string] $Name, [string[]] $Lines, [int] $Copies = 1) {
    $path = "$Work/$Name.csv"
    [IO.File]::WriteAllText($path, "Area,income,x1,x2,x3,x4,x5`n")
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
Remove-Item -LiteralPath $large
