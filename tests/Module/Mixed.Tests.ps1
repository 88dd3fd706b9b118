BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Energy = Import-AreaData "$Samples/energy.csv"
    $Years = Import-AreaData "$Samples/energy-years.csv"
    $Map = "$Samples/districts.geojson"
    $Terms = 'energy ~ education + age65'
    $Grouped = "$Terms + (1 | region)"
    $Strangers = [pscustomobject] @{ Area = 'A'; Neighbor = 'B' }
    $Spatial = $Energy | Invoke-FayHerriot $Terms -Neighbor $Map
    $Panel = $Years | Invoke-FayHerriot "$Terms + year" -Period year

    function Get-Mean($Values) { ($Values | Measure-Object -Average).Average }

    function Get-VarianceTerm($Rows) { ($Rows | Get-SaeModel).Parameters.Term -match 'Variance|orrelation' }
}

Describe 'Neighbours' -Tag Libraries {
    It 'come alike from a map, a list and records' {
        foreach ($neighbors in "$Samples/neighbors.csv", (Get-AreaNeighbor $Map)) {
            ($Energy | Invoke-FayHerriot $Terms -Neighbor $neighbors).Estimate | Should -Be $Spatial.Estimate
        }
    }

    It 'lower the MSE, and inform areas without a sample' {
        Get-Mean $Spatial.Mse | Should -BeLessThan (0.9 * (Get-Mean ($Energy | Invoke-FayHerriot $Terms).Mse))
        $Spatial.Where({ $null -eq $_.Direct }).Source | Sort-Object -Unique | Should -Be 'Borrowed'
    }

    It 'have the parameters of BYM or of SAR' {
        Get-VarianceTerm $Spatial | Should -Be '(Variance)', '(SpatialVariance)'
        Get-VarianceTerm ($Energy | Invoke-FayHerriot $Terms -Neighbor $Map -Spatial SAR) |
            Should -Be '(SpatialVariance)', '(SpatialCorrelation)'
    }

    It 'count the areas that the map lacks' {
        $renamed = $Energy.ForEach({ $_.PSObject.Copy() })
        $renamed[3].Area = 'Nowhere'
        $rows = $renamed | Invoke-FayHerriot $Terms -Neighbor $Map -WarningVariable warnings
        "$warnings" | Should -Match "1 area not on the map \('Nowhere'\)"
        $rows[3].Source | Should -Be 'Composite'
    }

    It 'leave an island without a sample to the regression, with a warning' {
        $island = $Spatial.Where({ $null -eq $_.Direct })[0].Area
        $pairs = Get-AreaNeighbor $Map | Where-Object { $island -notin $_.Area, $_.Neighbor }
        $row = $Energy | Invoke-FayHerriot $Terms -Neighbor $pairs -WarningVariable warnings |
            Where-Object Area -EQ $island
        "$warnings" | Should -Match "1 area without a neighbour.*$island"
        $row.Source | Should -Be 'Synthetic'
        $row.Estimate / $row.Synthetic - 1 | ForEach-Object { [math]::Abs($_) } | Should -BeLessThan 1e-12
    }
}

Describe 'Periods' {
    It 'follow the area in each row' {
        $Panel[0].PSObject.Properties.Name[0, 1] | Should -Be 'Area', 'Period'
        $Panel.Period | Should -Be $Years.year
        Get-VarianceTerm $Panel | Should -Be '(Variance)', '(PeriodVariance)', '(Autocorrelation)'
    }

    It 'forecast a row without a value, less surely than the last year, and change no other row' {
        $last = $Years.Where({ $_.year -eq 2024 -and $_.energy })[0]
        $next = $last.PSObject.Copy()
        $next.year = 2025
        $next.energy = $null
        $rows = $Years + $next | Invoke-FayHerriot "$Terms + year" -Period year
        $rows[-1].Source | Should -Be 'Borrowed'
        $rows[-1].Mse | Should -BeGreaterThan $rows[$Years.IndexOf($last)].Mse
        [math]::Abs($rows[0].Estimate / $Panel[0].Estimate - 1) | Should -BeLessThan 1e-8
    }

    It 'are benchmarked and summed one by one' {
        $totals = $Years | Select-Object *, @{ Name = 'target'; Expression = { $_.year } } |
            Invoke-FayHerriot $Terms -Period year |
            Get-BenchmarkedEstimate households -Target target |
            Get-AggregateEstimate -Weight households -Replicates 10
        $totals.Estimate.ForEach({ [math]::Round($_, 6) }) | Should -Be (2019..2024)
        $totals.Period | Should -Be (2019..2024)
    }

    It 'gain less from samples that overlap' {
        $overlapping = $Years | Invoke-FayHerriot "$Terms + year" -Period year -SamplingAutocorrelation 0.4
        Get-Mean $overlapping.Mse | Should -BeGreaterThan (Get-Mean $Panel.Mse)
    }
}

Describe 'All effects together' {
    It 'leave an exact row where it is, through a benchmark and the bootstrap' {
        $recent = $Years.Where({ $_.year -ge 2022 }).ForEach({ $_.PSObject.Copy() })
        $recent[0].energy_se = 0
        $rows = $recent |
            Invoke-FayHerriot $Terms -Period year -Neighbor $Map -SamplingAutocorrelation 0.4 -ZeroVariance Exact |
            Get-BenchmarkedEstimate households | Get-BootstrapMse 10
        $rows[0].Estimate, $rows[0].Mse | Should -Be $recent[0].energy, 0
        $rows[1].Mse | Should -BeGreaterThan 0
    }

    It 'give no estimate to a row without its group, and name the column' {
        $gaps = $Energy.ForEach({ $_.PSObject.Copy() })
        $gaps[0].region = $null
        $rows = $gaps | Invoke-FayHerriot "$Terms + (1 | region)" -Neighbor $Map -WarningVariable warnings
        "$warnings" | Should -Match "1 area without 'region'"
        $rows.Where({ $null -eq $_.Estimate }).Area | Should -Be $gaps[0].district
    }

    It 'pass through a transformation, a benchmark, the bootstrap, the checks and the report' {
        $formula = 'energy ~ s(education) + year + (1 | region)'
        $rows = $Years | Where-Object year -GE 2022 |
            Invoke-FayHerriot $formula -Period year -Neighbor $Map -Transform Log |
            Get-BenchmarkedEstimate households | Get-BootstrapMse 20
        $rows.Where({ $_.Lower -lt $_.Estimate -and $_.Estimate -lt $_.Upper }).Count | Should -Be 360
        $rows | Export-SaeReport TestDrive:/mixed.html | Out-Null
        Get-Content -Raw TestDrive:/mixed.html | Should -Match 'Variance region'
    }

    It 'bootstrap to the same bytes on any number of threads, and near the analytic MSE' {
        $bootstrap = $Spatial | Get-BootstrapMse 100 -ThrottleLimit 1
        ($Spatial | Get-BootstrapMse 100 -ThrottleLimit 3).Mse | Should -Be $bootstrap.Mse
        [math]::Abs((Get-Mean $bootstrap.Mse) / (Get-Mean $Spatial.Mse) - 1) | Should -BeLessThan 0.1
    }
}

Describe 'Select-SaeModel' {
    It 'keeps the neighbours and the groups in every candidate, and ranks by AIC' {
        $ranking = $Energy | Select-SaeModel "$Terms + unemployed + (1 | region)" -Neighbor $Map -Ranking
        $ranking.Model -notmatch '\(1 \| region\)' | Should -BeNullOrEmpty
        $ranking.Model -match 'mono' | Should -BeNullOrEmpty
        $ranking.XGaic -ne $null | Should -BeNullOrEmpty
        $ranking[0].Aic - ($ranking.Aic | Measure-Object -Minimum).Minimum | Should -BeLessThan 1e-6
    }

    It 'gives the command that fits the winner without a search' {
        $winner = $Energy | Select-SaeModel "$Terms + unemployed" -Neighbor $Map -Shape Linear -Transform Log -Seed 2
        $command = ($winner | Get-SaeModel).Command
        $command | Should -BeLike 'Invoke-FayHerriot *'
        (& ([scriptblock]::Create("`$Energy | $command"))).Upper | Should -Be $winner.Upper
    }

    It 'fits the winner as Invoke-FayHerriot does' {
        $winner = $Years | Select-SaeModel -Candidate 'energy ~ 1', "$Terms + year" -Period year -Criterion BIC
        $winner.Estimate | Should -Be $Panel.Estimate
    }
}

Describe 'A combination that cannot be fitted' {
    It 'is refused, naming <Naming>' -ForEach @(
        @{ Naming = '-Spatial needs -Neighbor'; Run = { $Energy | Invoke-FayHerriot $Terms -Spatial SAR } }
        @{ Naming = 'needs -Period'; Run = { $Energy | Invoke-FayHerriot $Terms -SamplingAutocorrelation 0.3 } }
        @{ Naming = 'REML or ML'; Run = { $Energy | Invoke-FayHerriot $Terms -Neighbor $Map -Method Moment } }
        @{ Naming = 'mono(age65)'; Run = { $Energy | Invoke-FayHerriot 'energy ~ mono(age65) + (1 | region)' } }
        @{ Naming = 'binomial'; Run = { $Energy | Invoke-FayHerriot $Terms -Trials n -Robust } }
        @{ Naming = 'every area already'; Run = { $Energy | Invoke-FayHerriot "$Terms + (1 | district)" } }
        @{ Naming = 'in one group'; Run = { $Energy.Where({ $_.region -eq 'East' }) | Invoke-FayHerriot $Grouped } }
        @{ Naming = 'Only one area'; Run = { $Years[0..5] | Invoke-FayHerriot 'energy ~ 1' -Period year } }
        @{ Naming = 'one period only'; Run = { $Years[0, 6, 12] | Invoke-FayHerriot $Terms -Period year } }
        @{ Naming = 'has period'; Run = { $Years + $Years[0] | Invoke-FayHerriot $Terms -Period year } }
        @{ Naming = 'matches an area'; Run = { $Energy | Invoke-FayHerriot $Terms -Neighbor $Strangers } }
        @{ Naming = 'already explain'; Run = { $Energy | Invoke-FayHerriot "$Terms + region + (1 | region)" } }
        @{ Naming = 'cannot be combined with'; Run = { $Energy | Invoke-LocalPolynomialFH "$Terms + (1 | region)" } }
        @{ Naming = 'AIC or BIC'; Run = { $Energy | Select-SaeModel $Terms -Neighbor $Map -Criterion xGAIC } }
    ) {
        $Run | Should -Throw "*$Naming*"
    }
}
