# What every later cmdlet gives for some rows, as text. A refusal counts as a result.
param([object[]] $Rows)

$weight = 'households'
$steps = [ordered]@{
    rows       = { $input }
    model      = {
        foreach ($model in $input | Get-SaeModel) {
            $model, $model.Parameters, $model.Curves, $model.Candidates, $model.Parts, $model.Covariates | Write-Output
            [pscustomobject] @{ Choices = "$($model.Choices)" }
        }
    }
    bootstrap  = { $input | Get-BootstrapMse 5 }
    benchmark  = { $input | Get-BenchmarkedEstimate $weight -Group region -Method MseWeighted }
    sums       = { $input | Get-AggregateEstimate region -Weight $weight -Replicates 5 }
    comparison = { $input | Select-Object -First 20 | Compare-AreaEstimate -Weight $weight -Replicates 5 }
    ranks      = { $input | Get-AreaRank -Replicates 100 }
    composite  = { $input | Get-CompositeEstimate JamesStein }
    checks     = { $input | Test-SaeModel 40 }
    release    = { $input | ConvertTo-SaeRelease }
    report     = {
        $page = $input | Export-SaeReport "$(New-Guid).html" -Replicates 40 -PassThru
        Get-FileHash $page | Select-Object Hash
        Remove-Item $page
    }
}

foreach ($step in $steps.GetEnumerator()) {
    try {
        $text = $Rows | & $step.Value | Group-Object { $_.GetType().Name } | ForEach-Object { $_.Group | ConvertTo-Csv }
        $hash = [Security.Cryptography.SHA256]::HashData([Text.Encoding]::UTF8.GetBytes($text -join "`n"))
        "$($step.Key) $(@($text).Count) $([Convert]::ToHexString($hash))"
    }
    catch {
        "$($step.Key) refused: $($_.Exception.Message)"
    }
}
