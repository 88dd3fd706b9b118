BeforeDiscovery { $Committed = (Get-ChildItem "$PSScriptRoot/Saved/files/*.saefit").BaseName }

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    Copy-Item $Samples TestDrive:/samples -Recurse
    Push-Location TestDrive:/samples
    . "$PSScriptRoot/Saved/Cases.ps1"
}

AfterAll { Pop-Location }

Describe 'A file of an earlier version' {
    It 'opens: <_>' -Tag Libraries -ForEach $Committed {
        $expected = Import-Csv "$PSScriptRoot/Saved/files/rows.csv" | Where-Object File -EQ $_

        $rows = Import-SaeFit "$PSScriptRoot/Saved/files/$_.saefit" -WarningVariable warnings

        $warnings | Should -BeNullOrEmpty
        $rows.Area | Should -Be $expected.Area
        $rows.Estimate | Should -Be ([double[]] $expected.Estimate)
        $rows.Mse | Should -Be $expected.ForEach({ $_.Mse ? [double] $_.Mse : $null })
        foreach ($i in 0..4) { [math]::Abs($rows[$i].Upper / $expected[$i].Upper - 1) | Should -BeLessThan 1e-12 }
    }

    It 'is there for every case' {
        $Saved.Keys.Where({ -not (Test-Path "$PSScriptRoot/Saved/files/$_.saefit") }) |
            Should -BeNullOrEmpty -Because 'Saved/Add-Files.ps1 must be run for a new case'
    }
}
