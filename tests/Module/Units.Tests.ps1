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

    It 'gives a command that fits it again, with a variable for a table' {
        $again = Invoke-Expression "`$Survey | $(($Map | Get-SaeModel).Command)"
        $again.Estimate | Should -Be $Map.Estimate
        ($Survey | Invoke-NestedErrorModel @Income -Population $Shares | Get-SaeModel).Command |
            Should -BeLike '*-Population $Population*'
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
            Should -Be (-split 'Normality Outliers Moran UnitNormality UnitOutliers UnitSpread CovariateMeans Bias')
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

Describe 'A unit-level model of a weighted survey' {
    BeforeAll {
        $Design = @{ Weight = 'w'; Stratum = 'region'; Cluster = 'cluster' }
        $Figures = @{ Statistic = 'Mean', 'Severity', 'Gini', 'Median'; Quantile = 0.1; RelativePovertyLine = 0.5, 0.6 }
        $Options = $Income + $Design + @{ Census = $Census; Transform = 'Log'; Shift = 'Auto' }
        $Rows = $Survey | Invoke-NestedErrorModel @Options @Figures
    }

    It 'has the direct estimates of Get-DirectEstimate, under the same names' {
        $direct = $Survey | Get-DirectEstimate income -Area district @Design @Figures | Select-Object -First 1
        $own = $Rows | Where-Object Area -EQ $direct.Area
        $own.Indicator -replace '^income' | Should -Be '', '_severity_50', '_severity_60', '_gini', '_median', '_q10'
        $own.Direct | Should -Be $own.Indicator.ForEach({ $direct.$_ })
        $own.DirectVariance | Should -Be $own.Indicator.ForEach({ $direct."${_}_var" })
    }

    It 'names its variances and its shift, and gives a command that fits it again' {
        $model = $Rows | Get-SaeModel | Select-Object -First 1
        $model.Parameters.Term -like '(*' -ne '(Intercept)' |
            Should -Be '(Variance)', '(ClusterVariance)', '(UnitVariance)', '(Shift)'
        (Invoke-Expression "`$Survey | $($model.Command)").Estimate | Should -Be $Rows.Estimate
    }

    It 'expands a dot to the columns that the census has too, and says what -Automatic chose' {
        $given = @{ Path = "$Samples/survey.csv"; Area = 'district'; Census = $Census; Transform = 'Log' }
        $model = Invoke-NestedErrorModel 'income ~ . - age65' @given @Design -Automatic | Get-SaeModel
        $model.Model | Should -Be 'income ~ education + unemployed'
        $model.Family | Should -Be Normal
        "$($model.Choices)" | Should -BeLike '*mean of 2 covariates is added*value plus*'
    }

    It 'benchmarks only what adds up, and compares a Gini coefficient with the pooled one' {
        $moved = $Rows | Get-BenchmarkedEstimate PopulationSize -WarningVariable warnings
        "$warnings" | Should -BeLike "*'income_gini'*cannot be benchmarked*"
        $ginis = $moved | Where-Object Indicator -EQ income_gini
        $ginis.Estimate | Should -Be ($Rows | Where-Object Indicator -EQ income_gini).Estimate

        $whole = $ginis | Get-AggregateEstimate -Weight PopulationSize -Replicates 50
        $first = $ginis | Compare-AreaEstimate -Weight PopulationSize -Replicates 50 | Select-Object -First 1
        $first.Difference | Should -Be ($ginis[0].Estimate - $whole.Estimate)
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'a word for a shift'; Given = @{ Transform = 'Log'; Shift = 'Best' }; Message = '*or Auto*' }
        @{ Name = 'amounts as 0/1'; Given = @{ Family = 'Binomial' }; Message = '*row 1*is not 0, 1*' }
        @{ Name = 'lines that the census lacks'; Given = @{ PovertyLine = 'w' }; Message = "-Census*column 'w'*" }
        @{ Name = 'cells that are the areas'; Given = @{ By = 'district' }; Message = '*cannot be in -By*' }
    ) {
        { $Survey | Invoke-NestedErrorModel @Income @Design -Census $Census @Given } | Should -Throw $Message
    }
}
