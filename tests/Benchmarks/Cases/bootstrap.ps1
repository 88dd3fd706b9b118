$fit, $pair = (& $models.linear $areas), (& $models.bivariate $areas)
$ours, $two, $one, $bivariate = Measure-Median { $fit | Get-BootstrapMse }, { $fit | Get-BootstrapMse -ThrottleLimit 2 },
{ $fit | Get-BootstrapMse -ThrottleLimit 1 }, { $pair | Get-BootstrapMse }
Write-Row 'Bootstrap, 1,000 replicates' $ours 'C++ baseline' (Measure-Baseline $file)
Write-Row 'The same on 2 threads' $two '1 thread' $one
Write-Row 'Bivariate bootstrap' $bivariate 'univariate bootstrap' $ours
