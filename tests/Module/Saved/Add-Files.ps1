# Saves each case that has no file yet, with its rows beside it. A file that exists is never replaced: every later
# version must open it as it is.
. "$PSScriptRoot/../Setup.ps1"
$folder = Join-Path $Artifacts SavedSamples
Copy-Item $Samples $folder -Recurse -Force
Push-Location $folder
try {
    . "$PSScriptRoot/Cases.ps1"
    $null = New-Item "$PSScriptRoot/files" -ItemType Directory -Force
    foreach ($name in $Saved.Keys | Where-Object { -not (Test-Path "$PSScriptRoot/files/$_.saefit") }) {
        $rows = @(& $Saved[$name] | Select-Object -Last 5)
        $rows | Export-SaeFit "$PSScriptRoot/files/$name.saefit"
        $rows | Select-Object @{ Name = 'File'; Expression = { $name } }, Area, Estimate, Mse, Lower, Upper |
            Export-Csv "$PSScriptRoot/files/rows.csv" -Append -UseQuotes AsNeeded
    }
}
finally {
    Pop-Location
    Remove-Item $folder -Recurse
}
