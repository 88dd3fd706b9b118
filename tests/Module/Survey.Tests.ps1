BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $SurveyPath = "$Samples/survey.csv"
    $Records = Import-Csv $SurveyPath
    $Design = @{ Area = 'district'; Weight = 'w'; Stratum = 'region'; Cluster = 'cluster' }
    $Census = Import-AreaData "$Samples/census.csv"
}

Describe 'Get-DirectEstimate' {
    It 'gives the same from the pipeline, from a file, and from a file in two parts' {
        $Records[0..999] | Export-Csv TestDrive:/part1.csv
        $Records | Select-Object -Skip 1000 | Export-Csv TestDrive:/part2.csv
        $piped = $Records | Get-DirectEstimate income, poor @Design | ConvertTo-Csv
        Get-DirectEstimate income, poor -Path $SurveyPath @Design | ConvertTo-Csv | Should -Be $piped
        Get-DirectEstimate income, poor -Path TestDrive:/part?.csv @Design | ConvertTo-Csv | Should -Be $piped
    }

    It 'finds the key of a file, and replicate weights by a wildcard that spares the weight' {
        'Area,w,w1,w2,y', '01,2,0,4,1', '01,2,4,0,3' | Set-Content TestDrive:/halves.csv
        foreach ($pattern in 'w*', 'W[12]') {
            $row = Get-DirectEstimate y -Path TestDrive:/halves.csv -Weight w -ReplicateWeight $pattern `
                -ReplicateMethod BRR
            $row.Area, $row.y, $row.y_var | Should -Be '01', 2, 1
        }
    }

    It 'points to Import-AreaData for an option that a file needs' {
        'Area,y', 'A,1', 'A,2', '', 'Second table', 'Area,z,v', 'B,3,4', 'B,5,6' | Set-Content TestDrive:/two.csv
        { Get-DirectEstimate y -Path TestDrive:/two.csv } | Should -Throw '*-Table*use Import-AreaData*'
    }

    It 'refuses <Naming>' -ForEach @(
        @{ Naming = 'needs -ReplicateMethod'; Given = @{ Weight = 'w'; ReplicateWeight = 'e*' } }
        @{ Naming = 'needs its columns'; Given = @{ Weight = 'w'; ReplicateMethod = 'SDR' } }
        @{ Naming = 'needs -FayFactor'; Given = @{ Weight = 'w'; ReplicateWeight = 'e*'; ReplicateMethod = 'Fay' } }
        @{ Naming = '-FayFactor applies'; Given = @{ Weight = 'w'; FayFactor = 0.5 } }
        @{ Naming = 'weights too'; Given = @{ ReplicateWeight = 'e*'; ReplicateMethod = 'SDR' } }
        @{
            Naming = 'already hold'
            Given = @{ Weight = 'w'; Cluster = 'cluster'; ReplicateWeight = 'e*'; ReplicateMethod = 'SDR' }
        }
        @{ Naming = 'is about strata'; Given = @{ Cluster = 'cluster'; LonelyCluster = 'Certainty' } }
        @{ Naming = 'need weights'; Given = @{ Stratum = 'region'; Fpc = 'w' } }
        @{ Naming = '-Quantile and -Statistic Mean'; Given = @{ Statistic = 'Mean'; Quantile = 0.25 } }
        @{ Naming = 'between 0 and 1'; Given = @{ Quantile = 25 } }
        @{ Naming = 'ratio of two totals'; Given = @{ Statistic = 'Median'; Denominator = 'poor' } }
        @{ Naming = 'both from -Path'; Given = @{ Path = 'survey.csv' } }
    ) {
        { $Records[0..9] | Get-DirectEstimate income -Area district @Given } |
            Should -Throw "*$Naming*" -ErrorId 'InvalidArgument,*'
    }

    It 'feeds the binomial model an effective size for every sampled district' {
        $direct = Get-DirectEstimate poor -Path $SurveyPath @Design
        $rows = $direct | Join-AreaData "$Samples/census.csv" |
            Invoke-FayHerriot 'poor ~ education + unemployed' -Transform Logit -SampleSize poor_neff
        ($rows | Where-Object Source -EQ Composite).Count | Should -Be $direct.Count
        $rows | Where-Object { -not ($_.Lower -gt 0 -and $_.Upper -lt 1) } | Should -BeNullOrEmpty
    }
}

Describe 'Get-SyntheticEstimate' {
    It 'gives the same from a file as from the pipeline' {
        $given = @{ Formula = 'income ~ education + region'; Population = $Census; Subpopulation = 'age65' } + $Design
        Get-SyntheticEstimate -Path $SurveyPath @given | ConvertTo-Csv |
            Should -Be ($Records | Get-SyntheticEstimate @given | ConvertTo-Csv)
    }

    It 'gives a command that fits it again, with a later step and with a variable for a table' {
        $rows = Get-SyntheticEstimate 'income ~ 1' -Path $SurveyPath @Design
        Invoke-Expression ($rows | Get-SaeModel).Command | ConvertTo-Csv | Should -Be ($rows | ConvertTo-Csv)
        $composite = $rows | Get-CompositeEstimate Optimal
        Invoke-Expression ($composite | Get-SaeModel).Command | ConvertTo-Csv | Should -Be ($composite | ConvertTo-Csv)
        $rows = $Records | Get-SyntheticEstimate 'income ~ education' @Design -Population $Census
        ($rows | Get-SaeModel).Command | Should -BeLike '*-Population $Population*'
    }

    It 'has standard errors, and an interval where the MSE is unknown' {
        $rows = $Records | Get-SyntheticEstimate -F 'income ~ education' @Design -Population $Census -MseMethod Full
        ($rows | Get-SaeModel).Parameters.StandardError | Should -BeGreaterThan 0
        $unknown = $rows | Where-Object { $null -eq $_.Mse }
        $unknown | Should -Not -BeNullOrEmpty
        $unknown | Where-Object { -not ($_.Lower -lt $_.Estimate -and $_.Estimate -lt $_.Upper) } |
            Should -BeNullOrEmpty
    }
}
