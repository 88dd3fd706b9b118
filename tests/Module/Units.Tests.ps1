BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Survey = Import-Csv "$Samples/survey.csv"
    $Shares = Import-AreaData "$Samples/census.csv"
    $Census = & "$Samples/New-HouseholdCensus.ps1" "$TestDrive/households.csv" -Scale 0.05
    $Income = @{ Formula = 'income ~ education + age65 + unemployed'; Area = 'district' }
    $Poverty = $Income + @{ Transform = 'Log'; PovertyLine = 22000 }
    $Map = $Survey | Invoke-NestedErrorModel @Poverty -Census $Census
}

Describe 'The sample census' {
    It 'has each district''s households and shares' {
        $households = Import-Csv $Census | Where-Object district -EQ $Shares[0].Area
        $households.Count | Should -Be ([int] (0.05 * $Shares[0].households))
        foreach ($column in 'education', 'age65', 'unemployed') {
            $share = ($households | Measure-Object $column -Average).Average
            [math]::Abs($share - $Shares[0].$column) | Should -BeLessThan 0.01
        }
    }
}

Describe 'Invoke-NestedErrorModel' {
    It 'gives three indicators for every district, whose intervals hold the island''s true figures' {
        $Map.Count | Should -Be 360
        $Map[0..2].Indicator | Should -Be 'income', 'income_headcount', 'income_gap'
        $truth = Import-AreaData "$Samples/truth.csv"
        $rates = $Map | Where-Object Indicator -EQ income_headcount
        $held = 0..119 | Where-Object { $rates[$_].Lower -le $truth[$_].poverty } |
            Where-Object { $rates[$_].Upper -ge $truth[$_].poverty }
        $held.Count | Should -BeGreaterThan 110
    }

    It 'reads the survey from a path, and the census from records' {
        $records = Import-Csv $Census
        $rows = Invoke-NestedErrorModel @Poverty -Path "$Samples/survey.csv" -Census $records
        $rows.Estimate | Should -Be $Map.Estimate
    }

    It 'gives a command that fits it again, unless that would need a table' {
        $again = Invoke-Expression "`$Survey | $(($Map | Get-SaeModel).Command)"
        $again.Estimate | Should -Be $Map.Estimate
        ($Survey | Invoke-NestedErrorModel @Income -Population $Shares | Get-SaeModel).Command | Should -BeNullOrEmpty
    }

    It 'takes a covariate that only the areas have' {
        $formula = 'income ~ education + log(households)'
        $rows = $Survey | Invoke-NestedErrorModel $formula -Area district -Population $Shares
        ($rows | Get-SaeModel).Parameters.Term |
            Should -Be '(Intercept)', 'education', 'log(households)', '(Variance)', '(UnitVariance)'
    }

    It 'pipes into a benchmark by the census''s own columns, and a bootstrap of that' {
        $rates = $Survey | Invoke-NestedErrorModel @Poverty -Census $Census -Statistic Headcount -Keep PopulationSize
        $rows = $rates | Get-BenchmarkedEstimate PopulationSize -Target 0.16 | Get-BootstrapMse 20
        $poor = ($rows | ForEach-Object { $_.Estimate * $_.PopulationSize } | Measure-Object -Sum).Sum
        [math]::Round($poor / ($rows | Measure-Object PopulationSize -Sum).Sum, 10) | Should -Be 0.16
        $rows.MseMethod | Select-Object -Unique | Should -Be BootstrapDirect
    }

    It 'is checked at both levels, and reported' {
        $checks = $Map | Test-SaeModel -Replicates 50 -Neighbor "$Samples/neighbors.csv"
        ($checks | Where-Object Indicator -EQ income | Where-Object PValue).Check |
            Should -Be (-split 'Normality Outliers Moran UnitNormality UnitOutliers UnitSpread Bias')
        $null = $Map | Export-SaeReport "$TestDrive/report.html"
        Get-Content -Raw "$TestDrive/report.html" | Should -Match 'income_headcount'
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'neither table'; Options = { @{} }; Message = '*either -Population*' }
        @{ Name = 'both tables'; Options = { @{ Population = $Shares; Census = $Census } }; Message = '*either*' }
        @{ Name = 'poverty by means'; Options = { @{ Population = $Shares; PovertyLine = 1 } }; Message = '*unit*' }
        @{ Name = 'no line'; Options = { @{ Census = $Census; Statistic = 'Headcount' } }; Message = '*-PovertyLine*' }
        @{ Name = 'a shift alone'; Options = { @{ Census = $Census; Shift = 1 } }; Message = '*-Transform Log*' }
        @{ Name = 'keeping what varies'; Options = { @{ Census = $Census; Keep = 'age65' } }; Message = '*varies*' }
        @{ Name = 'tiny N'; Options = { @{ Population = $Shares; PopulationSize = 'age65' } }; Message = '*less*' }
    ) {
        $given = & $Options
        { $Survey | Invoke-NestedErrorModel @Income @given } | Should -Throw $Message
    }
}
