# Times the cmdlets as users call them, beside each peer that is installed, and prints a table of ratios.
param([string] $Name = 'all')
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
. "$PSScriptRoot/../../build/Common.ps1"
. "$PSScriptRoot/Tools.ps1"
Import-Module $Manifest

$terms = 'x1 + x2 + x3 + x4 + x5'
$models = [ordered] @{
    linear    = { $args[0] | Invoke-FayHerriot "y ~ $terms" -Variance v }
    bivariate = { $args[0] | Invoke-MissingBivariateFH "yA ~ $terms", "yB ~ $terms" -Variance v, v2 }
    spline    = { $args[0] | Invoke-FayHerriot 'curved ~ s(x1) + s(x2)' -Variance v }
    monotone  = { $args[0] | Invoke-FayHerriot 'curved ~ x1 + mono(x2)' -Variance v }
    local     = { $args[0] | Invoke-LocalPolynomialFH 'curved ~ x1' -Variance v }
}
$file = Get-Table 3000
$areas = Import-AreaData $file

$benchmarks = [ordered] @{
    bootstrap = {
        $fit, $pair = (& $models.linear $areas), (& $models.bivariate $areas)
        $ours, $two, $one, $bivariate = Measure-Median { $fit | Get-BootstrapMse }, { $fit | Get-BootstrapMse -ThrottleLimit 2 },
        { $fit | Get-BootstrapMse -ThrottleLimit 1 }, { $pair | Get-BootstrapMse }
        Write-Row 'Bootstrap, 1,000 replicates' $ours 'C++ baseline' (Measure-Baseline $file)
        Write-Row 'The same on 2 threads' $two '1 thread' $one
        Write-Row 'Bivariate bootstrap' $bivariate 'univariate bootstrap' $ours
    }
    fit       = {
        $ours = Measure-Median { & $models.linear $areas }
        'sae', 'metafor' | ForEach-Object { Write-Row 'Invoke-FayHerriot with MSE' $ours $_ (Measure-Peer $_ $file) }
        Write-Row 'Invoke-MissingBivariateFH' (Measure-Median { & $models.bivariate $areas }) mixmeta (Measure-Peer mixmeta $file)
    }
    select    = {
        Write-Row 'Select-SaeModel, 3 covariates' (Measure-Median { $areas | Select-SaeModel 'curved ~ x1 + x2 + x3' -Variance v } 3) 'C++ baseline' (Measure-Baseline $file)
    }
    import    = {
        $large = Get-Table 100000
        $ours, $theirs = Measure-Median { Import-AreaData $large }, { Import-Csv $large }
        Write-Row 'Import-AreaData, 100,000 rows' $ours Import-Csv $theirs
    }
    direct    = {
        $survey = Get-Survey 1000000
        $ours, $alone, $dropped = Measure-Median { Import-Csv $survey | Get-DirectEstimate income, poor -Area district -Weight w -Stratum region -Cluster cluster },
        { Import-Csv $survey }, { Import-Csv $survey | Select-Object -Skip 1000000 } 5
        Write-Row 'Import-Csv into Get-DirectEstimate, 1,000,000 records' $ours 'Import-Csv alone' $alone
        Write-Row 'Import-Csv into a cmdlet that drops every record' $dropped 'Import-Csv alone' $alone
    }
    cold      = {
        $script = "Import-Module '$Manifest'; Import-AreaData '$file' | Invoke-FayHerriot 'y ~ $terms' -Variance v | Export-Csv '$Work/cold.csv'"
        $ours, $empty = Measure-Median { & $Pwsh @PwshArguments -Command $script }, { & $Pwsh @PwshArguments -Command exit }
        Write-Row 'Cold script: start, import, read, fit, export' $ours 'empty pwsh' $empty
    }
    scaling   = {
        $small, $large = (Import-AreaData (Get-Table 10000)), (Import-AreaData (Get-Table 100000))
        foreach ($model in $models.Keys) {
            $run = $models[$model]
            $memory = (Measure-Allocation { & $run $large }) / (Measure-Allocation { & $run $small })
            $many, $few = Measure-Median { & $run $large }, { & $run $small } 9
            Write-Row "100,000 areas, $model" $many '10,000 areas' $few ('{0:0.0}× the memory allocated' -f $memory)
        }
    }
    million   = {
        $script = "Import-Module '$Manifest'; `$ProgressPreference = 'Ignore'; Import-AreaData '$(Get-Table 1000000)' | Invoke-FayHerriot 'y ~ $terms' -Variance v | " +
        "Get-BootstrapMse -Replicates 200 | Export-Csv '$Work/million.csv'; (Get-Process -Id `$PID).PeakWorkingSet64"
        $clock = [Diagnostics.Stopwatch]::StartNew()
        $peak = [double] (& $Pwsh @PwshArguments -Command $script)
        Write-Row '1,000,000 areas: read, fit, 200 replicates, export' $clock.Elapsed.TotalSeconds -Note ('{0:0.00} GB at the peak' -f ($peak / 1e9))
    }
}

if ($Name -ne 'all' -and -not $benchmarks.Contains($Name)) { throw "There is no benchmark '$Name'. They are $($benchmarks.Keys -join ', ')." }
"PowerShell $($PSVersionTable.PSVersion), $([Environment]::ProcessorCount) cores; 3,000 areas unless stated.`n"
'| Work | Seconds | Compared with | Its seconds | Ratio |', '| --- | --- | --- | --- | --- |'
$benchmarks.Keys | Where-Object { $Name -in $_, 'all' } | ForEach-Object { & $benchmarks[$_] }
