BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    # Runs the script as a scheduler would, with the module given by its path. Returns the exit code.
    function Invoke-Release([string] $Table, [string] $Folder, [string] $Locale = 'en_US.UTF-8') {
        $arguments = "$Samples/Publish-Release.ps1", $Table, "$TestDrive/$Folder", '-Module', $Manifest
        Use-Environment @{ LC_ALL = $Locale } {
            $null = & $Pwsh @PwshArguments -File @arguments 2>&1
            $LASTEXITCODE
        }
    }

    function Get-Published([string] $Folder) { (Get-FileHash "$TestDrive/$Folder/public/release.csv").Hash }
}

Describe 'The scheduled release' {
    It 'publishes 39 of 40 indicators, logs why one failed, and exits with 2' {
        $Districts | ForEach-Object {
            $row = [ordered] @{ Area = $_.Area; education = $_.education }
            foreach ($i in 1..40) { $row["y$i"], $row["y${i}_se"] = $_.income, ($i -eq 17 ? -1 : $_.income_se) }
            [pscustomobject] $row
        } | Export-Csv TestDrive:/wide.csv
        $lines = (1..40).ForEach({ "wide.csv,y$_ ~ education,$($_ -eq 5 ? -6 : '')" })
        Set-Content TestDrive:/forty.csv (@('Input,Formula,Digits') + $lines)

        Invoke-Release "$TestDrive/forty.csv" forty | Should -Be 2
        $expected = (1..40 -ne 17).ForEach({ "y$_" })
        (Import-Csv TestDrive:/forty/current/public/release.csv).Indicator | Get-Unique | Should -Be $expected
        (Get-ChildItem TestDrive:/forty/current/fits).BaseName | Sort-Object | Should -Be ($expected | Sort-Object)
        $log = Get-Content TestDrive:/forty/run.log
        $log -match 'ERROR' | Should -BeLike "*row 17 (y17 ~ education)*'y17_se'*"
        $log -match 'WARNING' | Should -BeLike '*row 5 (y5 ~ education): -Digits -6 rounds*'
    }

    Context 'of the samples' {
        BeforeAll {
            $FirstExit = Invoke-Release "$Samples/indicators.csv" samples
            $First = Get-Published samples/current
        }

        It 'keeps the periods, and the fits apart from the public files' {
            $FirstExit | Should -Be 0
            (Get-ChildItem TestDrive:/samples/current/public).Name | Should -Be index.html, release.csv, release.xlsx
            $last = (Import-Csv TestDrive:/samples/current/public/release.csv)[-1]
            $last.Area, $last.Period, $last.Title | Should -Be All, 2024, 'Mean energy bill'
            Import-SaeFit TestDrive:/samples/current/fits/income.saefit | Should -HaveCount 127
        }

        It 'writes the same bytes in another locale, and finds no change' {
            Invoke-Release "$Samples/indicators.csv" samples de_DE.UTF-8 | Should -Be 0
            (Get-Published samples/current), (Get-Published samples/previous) | Should -Be $First, $First
            Get-Content -Raw TestDrive:/samples/run.log | Should -Match 'INFO changes: 1143 Same\s'
        }

        It 'leaves the last release alone if <Fault>' -ForEach @(
            @{ Fault = 'a rule is misspelt'; Lines = 'Input,Formula,Supress', 'x,y ~ 1,Caution'; Cause = "'Supress'" }
            @{ Fault = 'every indicator fails'; Lines = 'Input,Formula', 'absent.csv,y ~ 1'; Cause = 'absent.csv' }
        ) {
            Set-Content TestDrive:/bad.csv $Lines
            Invoke-Release "$TestDrive/bad.csv" samples | Should -Be 1
            Get-Published samples/current | Should -Be $First
            (Get-ChildItem TestDrive:/samples).Name | Should -Not -Contain new
            Get-Content -Raw TestDrive:/samples/run.log | Should -Match "ERROR.*$Cause"
        }

        It 'lists what is gone, and passes over a repeated indicator' {
            $income = "$Samples/districts.csv,income ~ education + age65 + unemployed,$"
            Set-Content TestDrive:/less.csv 'Input,Formula,Unit', $income, $income
            Invoke-Release "$TestDrive/less.csv" samples | Should -Be 2
            (Import-Csv TestDrive:/samples/current/changes.csv).Status | Should -Be (@('Gone') * (1143 - 120))
        }
    }
}
