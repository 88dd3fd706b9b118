BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    Copy-Item $Samples TestDrive:/samples -Recurse
    Push-Location TestDrive:/samples
    . "$PSScriptRoot/Saved/Cases.ps1"
    $File = Join-Path $TestDrive fit.saefit

    function Copy-ThroughFile([object[]] $Rows) {
        $Rows | Export-SaeFit $File
        Import-SaeFit $File
    }

    function Edit-Member([string] $Name, [scriptblock] $Edit) {
        $archive = [IO.Compression.ZipFile]::Open($File, 'Update')
        $entry = $archive.GetEntry($Name)
        $reader = [IO.StreamReader]::new($entry.Open())
        $text = $reader.ReadToEnd()
        $reader.Dispose()
        $entry.Delete()
        $writer = [IO.StreamWriter]::new($archive.CreateEntry($Name).Open())
        $writer.Write((& $Edit $text))
        $writer.Dispose()
        $archive.Dispose()
    }
}

AfterAll { Pop-Location }

Describe 'A saved fit' {
    # The tag has it run on PowerShell 7.4 too.
    It 'of every kind gives the same bytes in every later step, in a new process' -Tag Libraries {
        $sequel = "$PSScriptRoot/Saved/Get-Sequel.ps1"
        $direct = foreach ($name in $Saved.Keys) {
            $rows = & $Saved[$name]
            $rows | Export-SaeFit "$TestDrive/$name.saefit"
            & $sequel $rows | ForEach-Object { "$name $_" }
        }
        $commands = "Import-Module '$Manifest'; foreach (`$name in '$($Saved.Keys -join "', '")') " +
        "{ & '$sequel' (Import-SaeFit ""$TestDrive/`$name.saefit"") | ForEach-Object { ""`$name `$_"" } }"

        $loaded = Invoke-Child $commands

        (Compare-Object $direct $loaded).InputObject | Should -BeNullOrEmpty
        $withModel = $direct.Where({ ($_ -split ' ')[0] -notin $WithoutModel })
        $withModel -match '^\S+ (?!composite)\S+ refused' | Should -BeNullOrEmpty
    }

    It 'needs neither its map nor its table' {
        Copy-Item districts.geojson map.geojson
        $rows = $energy | Invoke-FayHerriot $bills -Neighbor map.geojson
        Remove-Item map.geojson

        $loaded = Copy-ThroughFile $rows | Get-BootstrapMse 5

        $loaded | ConvertTo-Csv | Should -Be ($rows | Get-BootstrapMse 5 | ConvertTo-Csv)
    }

    It 'keeps the order, the choice and the added columns of rows of several fits' {
        $rows = ($districts | Invoke-FayHerriot $income) + ($districts | Invoke-FayHerriot $rent) |
            Where-Object Cv -GT 0.03 | Sort-Object Area -Descending |
            Add-Member Reviewed ([datetime] '2024-03-01') -PassThru
        $rows[1] | Add-Member Direct $null -Force

        $loaded = Copy-ThroughFile $rows

        $loaded | ConvertTo-Csv | Should -Be ($rows | ConvertTo-Csv)
        $loaded[0].Reviewed | Should -BeOfType datetime
        @($loaded | Get-SaeModel) | Should -HaveCount 2
    }

    It 'keeps the types of kept cells, and says where it keeps only their text' {
        $cells = @{ whole = 7; money = 1.50d; version = [version] '1.2' }
        $rows = $districts | Select-Object * | Add-Member -NotePropertyMembers $cells -PassThru |
            Invoke-FayHerriot $income -Keep whole, money, version

        $rows | Export-SaeFit $File -WarningVariable warnings
        $loaded = Import-SaeFit $File

        $loaded | ConvertTo-Csv | Should -Be ($rows | ConvertTo-Csv)
        $loaded[0].whole | Should -BeOfType int
        "$warnings" | Should -BeLike "*'version' holds objects*"
    }

    It 'that is saved again is the same file' {
        $again = Join-Path $TestDrive again.saefit
        Copy-ThroughFile (& $Saved['steps']) | Export-SaeFit $again

        (Get-FileHash $again).Hash | Should -Be (Get-FileHash $File).Hash
    }

    It 'says that it holds records, and holds no column that the model did not use' {
        $records = $survey | Select-Object *, @{ n = 'surname'; e = { 'Confidential' } }
        $rows = $records | Get-SyntheticEstimate $income @design -Population $census

        $rows | Export-SaeFit $File -WarningVariable warnings

        "$warnings" | Should -BeLike '*confidential*'
        Edit-Member fit.json { $args[0] | Should -Not -Match 'surname'; $args[0] }
    }
}

Describe 'Import-SaeFit' {
    BeforeEach { $Fit | Export-SaeFit $File }

    It 'refuses <Case>' -ForEach @(
        @{ Case = 'a table'; Naming = 'not a saved fit'; Spoil = { Copy-Item districts.csv $File } }
        @{
            Case   = 'a file that was cut short'
            Naming = 'damaged'
            Spoil  = { [IO.File]::WriteAllBytes($File, [IO.File]::ReadAllBytes($File)[0..2000]) }
        }
        @{
            Case   = 'a later format'
            Naming = 'Update SaeTools'
            Spoil  = { Edit-Member about.json { $args[0] -replace '"version":1', '"version":2' } }
        }
        @{
            Case   = 'an option of a later version'
            Naming = "newer SaeTools '99.0.0'"
            Spoil  = {
                Edit-Member about.json { $args[0] -replace '"writtenBy":"[^"]+"', '"writtenBy":"99.0.0"' }
                Edit-Member fit.json { $args[0] -replace '"robust":', '"wisdom":' }
            }
        }
        @{
            Case   = 'estimates that its model does not give'
            Naming = 'does not give the stored estimates'
            Spoil  = { Edit-Member fit.json { $args[0] -replace '"point":\[[^\]]+', '"point":[1' } }
        }
    ) {
        & $Spoil

        { Import-SaeFit $File } | Should -Throw "*fit.saefit*$Naming*" -ErrorId 'InvalidFile,*'
    }

    It 'keeps the estimates of an earlier version whose model differed, and says so' {
        Edit-Member about.json { $args[0] -replace '"writtenBy":"[^"]+"', '"writtenBy":"0.0.1"' }
        Edit-Member fit.json { $args[0] -replace '"point":\[[^\]]+', '"point":[1' }

        $rows = Import-SaeFit $File -WarningVariable warnings

        $rows.Estimate | Should -Be $Fit.Estimate
        "$warnings" | Should -BeLike "*not what this version's model gives*"
    }

    It 'takes files from Get-ChildItem' {
        Get-Item $File | Import-SaeFit | Should -HaveCount $Fit.Count
    }
}

Describe 'Export-SaeFit' {
    It 'leaves the old file as it was: <Case>' -ForEach @(
        @{ Case = 'with -NoClobber'; Id = 'FileExists'; Run = { $Fit | Export-SaeFit $File -NoClobber } }
        @{ Case = 'given copies'; Id = 'FitUnavailable'; Run = { $Fit | Select-Object Area | Export-SaeFit $File } }
    ) {
        Set-Content $File 'old'

        $Run | Should -Throw -ErrorId "$Id,*"
        Get-Content $File | Should -Be 'old'
    }

    It 'does not write over a table' {
        { $Fit | Export-SaeFit districts.csv } | Should -Throw '*.saefit*'
    }
}
