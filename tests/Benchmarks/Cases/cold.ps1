$job = "Import-AreaData '$file' | Invoke-FayHerriot 'y ~ $terms' -Variance v | " +
"Get-BootstrapMse | Export-Csv '$Work/cold.csv'"
$ours, $empty, $copying, $other = Measure-Median @(
    { & $Pwsh @PwshArguments -Command "Import-Module '$Manifest'; $job" }
    { & $Pwsh @PwshArguments -Command exit }
    { & $Pwsh @PwshArguments -Command "Import-Csv '$file' | Export-Csv '$Work/cold.csv'" }
    if ($Against) { { & $Pwsh @PwshArguments -Command "Import-Module '$Against'; $job" } }
)

$label = 'Cold script: start, import, read, fit, bootstrap, export'
Write-Row $label $ours 'a cold Import-Csv and Export-Csv' $copying
Write-Row 'Cold script without SaeTools: Import-Csv, Export-Csv' $copying 'empty pwsh' $empty
if ($Against) { Write-Row $label $ours 'the other build' $other }
