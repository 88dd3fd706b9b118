$fit = & $models.linear $areas
$pair = & $models.bivariate $areas
$spline = & $models.spline $areas
# The linear table's y, moved to the logit scale with its variance: shares from about 0.1 to 0.9.
$shares = foreach ($area in $areas) {
    $share = 1 / (1 + [math]::Exp(-($area.y - 12) / 4))
    $slope = $share * (1 - $share) / 4
    $area | Select-Object Area, x? | Add-Member @{ share = $share; v = $area.v * $slope * $slope } -PassThru
}
$logit = $shares | Invoke-FayHerriot "share ~ $terms" -Variance v -Transform Logit

$linearSeconds, $twoThreads, $oneThread, $pairSeconds, $logitSeconds, $splineSeconds = Measure-Median @(
    { $fit | Get-BootstrapMse }
    { $fit | Get-BootstrapMse -ThrottleLimit 2 }
    { $fit | Get-BootstrapMse -ThrottleLimit 1 }
    { $pair | Get-BootstrapMse }
    { $logit | Get-BootstrapMse }
    { $spline | Get-BootstrapMse }
)
$secondCalls = foreach ($process in 1..7) {
    Invoke-Fresh {
        $fit = & $models.linear $areas
        $null = $fit | Get-BootstrapMse
        (Measure-Command { $fit | Get-BootstrapMse }).TotalSeconds
    }
}

Write-BaselineRow 'Bootstrap, 1,000 replicates' $linearSeconds
Write-BaselineRow 'The same on its second call in a process' (Get-Median $secondCalls)
Write-Row 'The same on 2 threads' $twoThreads '1 thread' $oneThread
Write-Row 'Bivariate bootstrap' $pairSeconds 'linear bootstrap' $linearSeconds
Write-Row 'Logit bootstrap' $logitSeconds 'linear bootstrap' $linearSeconds
Write-Row 'Bootstrap of two splines' $splineSeconds 'linear bootstrap' $linearSeconds
