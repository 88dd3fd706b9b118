BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Map = "$Samples/districts.geojson"

    # Shares with many faults: a curve in x, the climate, an outlier, and variances that rise with the share.
    $Years = Import-AreaData "$Samples/energy-years.csv" -Area district, year | Where-Object year -GE 2023
    $Faulty = foreach ($row in $Years | Where-Object energy) {
        $curve = 12 * [math]::Pow($row.age65 - 0.27, 2)
        $outlier = $row.district -eq 'Alderdale' ? 0.3 : 0
        $y = $row.energy / 4000 - 0.25 + $curve + $outlier
        [pscustomobject] @{
            Area = $row.district; year = $row.year; region = $row.region; n = 10 * $row.n
            y = $y; y_var = $y * $y / $row.n / 2; x = $row.age65; z = $row.education
            other = $row.unemployed; other_var = 1e-5
        }
    }

    # Each step that advice can name, and how a user would take it.
    $Steps = [ordered] @{
        'try (s\(x\))' = { $call.Formula = $call.Formula -replace '~ x', '~ s(x)' }
        'or (mono\(x\))' = { $call.Formula = $call.Formula -replace '~ x', '~ mono(x)' }
        'add (I\(\S+\)) to' = { $call.Formula = $call.Formula -replace '^y ~ x', "y ~ x + $named" }
        'such as the (region)' = { $call.Formula = $call.Formula -replace '^y ~ x', 'y ~ x + region' }
        'try -Transform (\w+)' = { $call.Transform = $named }
        '(?:try|use) -Family (\w+)' = { $call.Family = $named; $call.Remove('Transform') }
        'add (\(1 \| year\))' = { $call.Formula += " + $named" }
        'try (-Robust)' = { $call.Robust = $true }
        'try -Spatial (\w+)' = { $call.Spatial = $named }
        'as (-Neighbor)' = { $call.Neighbor = $Map }
        '(Add-SmoothedVariance)' = { $call.Variance = @('y_var_smooth', 'other_var')[0..(@($call.Formula).Count - 1)] }
    }
}

Describe 'Advice' {
    It 'names steps that work on <Name>' -ForEach @(
        @{ Name = 'a plain fit' }
        @{ Name = 'another method'; Options = @{ Method = 'AdjustedREML' } }
        @{ Name = 'a transformed fit'; Options = @{ Transform = 'Log' } }
        @{ Name = 'a spline'; Formula = 'y ~ x + s(z)' }
        @{ Name = 'a monotone curve'; Formula = 'y ~ x + mono(z)' }
        @{ Name = 'groups'; Formula = 'y ~ x + (1 | region)' }
        @{ Name = 'neighbours'; Options = @{ Neighbor = "$PSScriptRoot/../../samples/neighbors.csv" } }
        @{ Name = 'a robust fit'; Options = @{ Robust = $true } }
        @{ Name = 'periods'; Options = @{ Period = 'year' } }
        @{ Name = 'sample sizes'; Options = @{ Transform = 'Arcsin'; SampleSize = 'n' } }
        @{ Name = 'the binomial model'; Options = @{ Transform = 'Logit'; SampleSize = 'n' } }
        @{ Name = 'a family'; Options = @{ Family = 'Gamma' } }
        @{ Name = 'a local polynomial'; Command = 'Invoke-LocalPolynomialFH' }
        @{ Name = 'two indicators'; Command = 'Invoke-MultivariateFH'; Formula = 'y ~ x', 'other ~ z' }
    ) {
        $first = ($Options ?? @{}) + @{ Formula = $Formula ?? 'y ~ x' }
        $estimator = $Command ?? 'Invoke-FayHerriot'
        $data = $Faulty | Where-Object { $first.Period -or $_.year -eq 2024 }
        $fit = $data | & $estimator @first
        $warnings = $fit | Test-SaeModel 60 -Neighbor $Map | Where-Object Indicator -EQ y | Where-Object Status -EQ Warn

        $smoothed = $data | Add-SmoothedVariance 'y_var ~ log(n)'
        $taken = 0
        foreach ($warning in $warnings) {
            foreach ($step in $Steps.Keys) {
                if ($warning.Advice -notmatch $step) { continue }
                $named = $Matches[1]
                $call = $first.Clone()
                . $Steps[$step]
                if ($warning.Advice -match 'with -Method (\w+)') { $call.Method = $Matches[1] }
                if ($warning.Advice -match "$step, without -Robust") { $call.Remove('Robust') }
                if ($warning.Advice -match "$step, with s\(\) for each") { $call.Formula = 'y ~ s(x)' }

                $next = $smoothed | & ($call.Neighbor ? 'Invoke-FayHerriot' : $estimator) @call
                $next[0].Estimate | Should -Not -Be $fit[0].Estimate -Because "the advice was: $($warning.Advice)"
                $taken++
            }
        }
        $taken | Should -BeGreaterThan 1
    }

    It 'sends small areas that vary more to the automatic model, and that model to its own cmdlet' {
        $data = Import-AreaData "$Samples/energy.csv" | Where-Object energy | Sort-Object energy_se | Select-Object *
        for ($i = -30; $i -lt 0; $i++) { $data[$i].energy += ($i % 2 ? 3 : -3) * $data[$i].energy_se }
        $null = $data | Invoke-FayHerriot 'energy ~ education' -WarningVariable said
        "$said" | Should -BeLike '*measured worst*Select-SaeModel -Automatic*'

        $checks = Import-AreaData "$Samples/energy.csv" | Select-SaeModel 'energy ~ education' -Automatic |
            Test-SaeModel 60 -Neighbor $Map
        ($checks | Where-Object Check -EQ Moran).Advice | Should -BeLike '*give Select-SaeModel*-Neighbor*'
    }

    It 'names -Robust where that would find outliers, until it is used' {
        $data = $Districts | Select-Object *
        $data[0].income *= 3
        function Get-Advice([hashtable] $Options) {
            ($data | Invoke-FayHerriot $Model @Options | Test-SaeModel 60).Advice -join ' '
        }

        Get-Advice @{} | Should -BeLike "*'$($data[0].Area)'*try -Robust*"
        ($data | Invoke-FayHerriot $Model -Robust | Get-SaeModel).Method | Should -Be RobustML
        Get-Advice @{ Robust = $true } | Should -Not -BeLike '*try -Robust*'
    }

    It 'weighs the unit-level findings about areas, and sends skewed records to the log scale' {
        $options = @{ Path = "$Samples/survey.csv"; Area = 'district'; Population = $Districts }
        $checks = Invoke-NestedErrorModel 'income ~ education' @options | Test-SaeModel 40

        ($checks | Where-Object Check -EQ UnitSpread).Advice | Should -BeLike '*-Transform Log*'
        ($checks | Where-Object Check -In Normality, Outliers).Effect | Should -BeGreaterThan 0.4
    }

    It 'leads from independent areas to a fit that passes' {
        $data = Import-AreaData "$Samples/energy.csv"
        function Get-Warning([hashtable] $Options) {
            $data | Invoke-FayHerriot 'energy ~ education + age65' @Options |
                Test-SaeModel 200 -Neighbor $Map | Where-Object Status -EQ Warn
        }

        (Get-Warning @{} | Where-Object Check -EQ Moran).Advice | Should -BeLike '*as -Neighbor*It matters a lot*'
        Get-Warning @{ Neighbor = $Map; Spatial = 'SAR' } | Should -BeNullOrEmpty
    }
}
