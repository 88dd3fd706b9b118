BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Rows' {
    It 'survive <Name> at a size linear in their count' -ForEach @(
        @{ Name = 'CSV'; Save = { $input | Export-Csv $args[0] }; Load = { Import-Csv $args[0] } }
        @{
            Name = 'JSON'
            Save = { $input | ConvertTo-Json -Depth 10 | Set-Content $args[0] }
            Load = { Get-Content -Raw $args[0] | ConvertFrom-Json }
        }
        @{ Name = 'CLIXML'; Save = { $input | Export-Clixml $args[0] -Depth 5 }; Load = { Import-Clixml $args[0] } }
    ) {
        $rows = $Districts | Invoke-FayHerriot $Model -Keep region
        Use-Culture '' { $rows | & $Save TestDrive:/rows }
        $back = & $Load TestDrive:/rows
        $back.Estimate -as [double[]] | Should -Be $Fit.Estimate
        $back.region | Should -Be $Districts.region
        (Get-Item TestDrive:/rows).Length / $rows.Count | Should -BeLessThan 1500
        Get-Content -Raw TestDrive:/rows | Should -Not -MatchExactly 'NaN'
    }

    It 'of several fits, filtered and reordered, come back as they went in' {
        $rent = $Districts | Invoke-FayHerriot 'rent ~ education'
        $mixed = $Fit[7], $rent[2], $Fit[1] | Get-BootstrapMse 50
        $whole = $Fit | Get-BootstrapMse 50
        $mixed.Mse | Should -Be $whole[7].Mse, ($rent | Get-BootstrapMse 50)[2].Mse, $whole[1].Mse
        ($mixed + $whole | Get-SaeModel).Model | Should -Be $Model, 'rent ~ education'
    }

    It 'keep columns after Area, through later steps, without hiding their own' {
        $row = $Districts |
            Select-Object *, @{ Name = 'source'; Expression = { 'census' } } |
            Invoke-FayHerriot $Model -Keep region, source |
            Get-BootstrapMse 20 |
            Select-Object -First 1
        ($row | ConvertTo-Csv)[0] | Should -BeLike '"Area","region","source_2","Indicator",*'
        $row.source_2, $row.Source | Should -Be 'census', 'Composite'
    }

    It 'hold their period and kept columns themselves, and leave no slot in the tables of PowerShell' {
        $years = Import-AreaData "$Samples/energy-years.csv" | Select-Object *, @{ n = 'a "b", [c]'; e = { $_.n } }
        $rows = $years | Invoke-FayHerriot 'energy ~ education' -Period year -Keep region, 'a "b", [c]'
        $rows += $rows | Get-AreaRank -Replicates 20
        $rows += $rows[0..9] | Compare-AreaEstimate -Value 1000

        # A method's argument loses its wrapper. Each later step looks for notes on the first row, which takes a slot.
        $list = [Collections.Generic.List[object]]::new()
        foreach ($row in $rows) { $list.Add($row) }
        foreach ($table in 's_instanceMembersResurrectionTable', 's_typeNamesResurrectionTable') {
            $slots = [psobject].GetField($table, 'Static, NonPublic').GetValue($null)
            $list.Where({ $slots.TryGetValue($_, [ref] $null) }).Count | Should -BeLessThan 3
        }
        ($list[5] | ConvertTo-Csv)[0] | Should -BeLike '"Area","Period","region","a ""b"", `[c`]","Indicator",*'
        $list[0..($years.Count - 1)].Period | Should -Be $years.year
        ($list[-1] | ConvertTo-Json | ConvertFrom-Json).region | Should -Be $years[9].region
        $list[5] | Out-String -Width 200 | Should -Match 'Area +Period'
        $list[5].region = 'Edited'
        $rows[5].region | Should -Be Edited
    }

    It 'carry the columns of Add-Member through later steps' {
        $rows = $Districts |
            Invoke-FayHerriot $Model |
            ForEach-Object { $_ | Add-Member label "$($_.Area) 2024" -PassThru } |
            Get-BenchmarkedEstimate -Weight households |
            Get-BootstrapMse 20
        $rows.label | Should -Be $Districts.Area.ForEach({ "$_ 2024" })
        ($rows | Export-SaeReport TestDrive:/labelled.xlsx -PassThru | Import-AreaData).label | Should -Be $rows.label
    }

    It 'of a selection are those of its Model text' {
        $scale = @{ Transform = 'Arcsin'; SampleSize = 'n' }
        $winner = $Districts | Select-SaeModel 'poverty ~ education + unemployed' @scale -Replicates 30
        $refitted = $Districts | Invoke-FayHerriot $winner[0].Model @scale
        $winner | ConvertTo-Csv | Should -Be ($refitted | ConvertTo-Csv)
        ($winner | Get-SaeModel).Candidates.Where({ $_.Selected }).Model | Should -Be $winner[0].Model
    }

    It 'meet a target given as <Name>' -ForEach @(
        @{ Name = 'a number'; Target = 45000 }
        @{ Name = 'a hashtable'; Target = @{ East = 45000 } }
        @{ Name = 'a column'; Target = 'goal' }
    ) {
        $east = $Districts |
            Select-Object *, @{ Name = 'goal'; Expression = { 45000 } } |
            Invoke-FayHerriot $Model -Keep region |
            Where-Object region -eq East
        $benchmarked = $east | Get-BenchmarkedEstimate -Group region -Target $Target
        [math]::Round(($benchmarked | Measure-Object Estimate -Average).Average, 6) | Should -Be 45000
    }

    It 'are nearer the truth than the direct estimates' {
        $truth = $Fit | Where-Object Source -eq Composite | Join-AreaData "$Samples/truth.csv" -Type Left
        $modelled = $truth | Measure-Object { [math]::Pow($_.Estimate - $_.income, 2) } -Sum
        $direct = $truth | Measure-Object { [math]::Pow($_.Direct - $_.income, 2) } -Sum
        $modelled.Sum / $direct.Sum | Should -BeLessThan 0.7
    }
}

Describe 'Errors' {
    It '<Id> ends the pipeline with no rows' -ForEach @(
        @{ Id = 'ColumnNotFound'; Run = { $Districts | Invoke-FayHerriot 'income ~ educaton' } }
        @{ Id = 'InvalidFormula'; Run = { $Districts | Invoke-FayHerriot 'log(income) ~ 1' } }
        @{ Id = 'DuplicateArea'; Run = { $Districts + $Districts | Invoke-FayHerriot $Model } }
        @{ Id = 'TooFewAreas'; Run = { @() | Invoke-FayHerriot $Model } }
        @{ Id = 'TooFewAreas'; Run = { @() | Get-BootstrapMse } }
        @{ Id = 'InvalidArgument'; Run = { $Districts | Invoke-FayHerriot $Model -Variance n -Cv n } }
        @{ Id = 'InvalidArgument'; Run = { 'districts.csv' | Invoke-FayHerriot $Model } }
        @{
            Id  = 'InvalidCovariance'
            Run = { $Districts | Invoke-MissingBivariateFH $Model, 'rent ~ 1' -Correlation -1.5 }
        }
        @{
            Id  = 'InvalidNumber'
            Run = {
                $records = @(Import-Csv "$Samples/survey.csv") + @{ district = 'A'; w = 'heavy' }
                $records | Get-DirectEstimate income -Area district -Weight w
            }
        }
        @{ Id = 'FitUnavailable'; Run = { $Fit + ($Fit | Select-Object *) | Get-BootstrapMse } }
        @{ Id = 'FileNotFound'; Run = { Import-AreaData TestDrive:/absent*.csv } }
        @{ Id = 'FileNotFound'; Run = { Import-AreaData nodrive:/a.csv } }
        @{ Id = 'WriteFailed'; Run = { $Fit | Export-SaeReport TestDrive:/absent/report.html } }
    ) {
        $rows = [Collections.Generic.List[object]]::new()
        { & $Run | ForEach-Object { $rows.Add($_) } } | Should -Throw -ErrorId "$Id,*"
        $rows | Should -HaveCount 0
    }
}

Describe 'Export-SaeReport' -Tag Libraries {
    It 'honours -WhatIf and -NoClobber' {
        $Fit | Export-SaeReport TestDrive:/once.html -WhatIf
        'TestDrive:/once.html' | Should -Not -Exist
        ($Fit | Export-SaeReport TestDrive:/once.html -NoClobber -PassThru).Name | Should -Be once.html
        { $Fit | Export-SaeReport TestDrive:/once.html -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
    }

    It 'writes a workbook that holds the rows, parameters and checks, in any culture' {
        Use-Culture de-DE { $Fit | Export-SaeReport TestDrive:/report.xlsx }
        (Import-AreaData TestDrive:/report.xlsx).Estimate | Should -Be $Fit.Estimate
        $parameters = Import-AreaData TestDrive:/report.xlsx -Worksheet Parameters
        $parameters.Estimate | Should -Be ($Fit | Get-SaeModel).Parameters.Estimate
        $checks = Import-AreaData TestDrive:/report.xlsx -Worksheet Checks
        $checks.PValue | Should -Be ($Fit | Test-SaeModel).PValue
    }
}
