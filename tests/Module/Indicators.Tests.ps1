BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Three = 'income ~ education', 'rent ~ education', 'poverty ~ unemployed'
    $Joint = $Districts | Invoke-MultivariateFH $Three
    $Survey = Import-Csv "$Samples/survey.csv" | Get-DirectEstimate income, poor -Area district -Weight w |
        Join-AreaData "$Samples/census.csv"
}

Describe 'Invoke-MultivariateFH' {
    It 'gives each area''s indicators together, and borrows where one is missing' {
        $Joint.Count | Should -Be (3 * $Districts.Count)
        $Joint[0..2].Indicator | Should -Be 'income', 'rent', 'poverty'
        $suppressed = $Districts | Where-Object { $null -eq $_.rent -and $_.income_se -gt 0 }
        $rents = $Joint | Where-Object { $_.Indicator -eq 'rent' -and $_.Area -in $suppressed.Area }
        $rents.Source | Select-Object -Unique | Should -Be 'Borrowed'
        $Joint | Where-Object CrossMse | Should -BeNullOrEmpty
    }

    It 'gives the numbers of Invoke-MissingBivariateFH for two' {
        $many = $Districts | Invoke-MultivariateFH $Three[0, 1] -Correlation 0.3
        $two = $Districts | Invoke-MissingBivariateFH $Three[0, 1] -Correlation 0.3
        $many | ConvertTo-Csv | Should -Be ($two | ConvertTo-Csv)
    }

    It 'names each pair''s correlation' {
        ($Joint | Get-SaeModel).Parameters.Term | Should -Contain '(Correlation rent, poverty)'
    }

    It 'works with the later steps, on a transformed scale too' {
        $positive = $Three[0, 1] + 'n ~ log(households)'
        $table = $Districts | Select-Object *, @{ Name = 'n_var'; Expression = { $_.n } }
        $logged = $table | Invoke-MultivariateFH $positive -Transform Log
        foreach ($rows in $Joint, $logged) {
            $published = $rows | Get-BenchmarkedEstimate households | Get-BootstrapMse 50
            $published | Where-Object { $_.Mse -gt 0 } | Should -HaveCount $rows.Count
            $rows | Get-AggregateEstimate region -Weight households -Replicates 50 | Should -Not -BeNullOrEmpty
            $rows | Get-AreaRank -Replicates 100 | Should -HaveCount $rows.Count
            ($rows | Test-SaeModel -Replicates 50).Indicator | Select-Object -Unique | Should -HaveCount 3
            $rows | Export-SaeReport "$TestDrive/joint.html"
            Get-Content "$TestDrive/joint.html" -Raw | Should -Match 'Correlation income, rent'
        }
    }

    It 'takes smoothed variances beside the survey''s raw covariances' {
        $smoothed = $Survey | Add-SmoothedVariance 'income_var ~ log(income_n)' |
            Add-SmoothedVariance 'poor_var ~ log(poor_n)'
        $formulas = 'income ~ education', 'poor ~ unemployed'
        $rows = $smoothed | Invoke-MultivariateFH $formulas -Variance income_var_smooth, poor_var_smooth
        $rows | Where-Object { $_.Mse -gt 0 } | Should -HaveCount (2 * $Survey.Count)
    }

    It 'refuses <Why>' -ForEach @(
        @{ Why = 'one formula'; Given = @{ Formula = 'income ~ 1' }; Mend = '*Invoke-FayHerriot*' }
        @{ Why = 'a curve'; Given = @{ Formula = 'income ~ s(age65)', 'rent ~ 1' }; Mend = '*I(x^2)*' }
        @{ Why = 'an impossible correlation'; Given = @{ Correlation = -0.6 }; Mend = '*below -1/2*' }
        @{ Why = 'too few covariances'; Given = @{ Covariance = 'n' }; Mend = '*rent_poverty_cov*' }
    ) {
        $arguments = $Given.Formula ? $Given : $Given + @{ Formula = $Three }
        { $Districts | Invoke-MultivariateFH @arguments -ErrorAction Stop } | Should -Throw $Mend
    }
}
