BeforeDiscovery { $Names = (Get-ChildItem "$PSScriptRoot/Pins/*.csv").BaseName }

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    Copy-Item $Samples TestDrive:/samples -Recurse
    Push-Location TestDrive:/samples
    . "$PSScriptRoot/Pins/Cases.ps1"
    . "$PSScriptRoot/Pins/Fingerprint.ps1"

    # Platforms differ in the last bit of exp and log, and a search carries that a few digits further.
    $Tolerance = 1e-10

    function Test-Same([string] $Pinned, [string] $Actual) {
        if ($Pinned -ceq $Actual) { return $true }
        if ($Pinned.StartsWith('#') -or $Actual.StartsWith('#')) { return $false }
        [math]::Abs([double] $Actual - [double] $Pinned) -le $Tolerance * [math]::Abs([double] $Pinned)
    }
}

AfterAll { Pop-Location }

# A pin changes only where a wrong result is corrected, and docs/upgrading.md then says so.
Describe 'Released results' {
    It 'stay the same for <_>' -ForEach $Names {
        $actual = Get-Pin $_
        $folder = [IO.Directory]::CreateDirectory("$Artifacts/Pins").FullName
        $actual | Export-Csv -LiteralPath "$folder/$_.csv" -UseQuotes AsNeeded
        $found = $actual | Group-Object { "$($_.Step) $($_.Column) $($_.Rows)" } -AsHashTable -AsString

        $moved = foreach ($pin in Import-Csv "$PSScriptRoot/Pins/$_.csv") {
            $line = $found["$($pin.Step) $($pin.Column) $($pin.Rows)"]
            if (-not $line -or -not (Test-Same $pin.Fingerprint $line[0].Fingerprint)) { "$($pin.Step) $($pin.Column)" }
        }

        $moved -join ', ' | Should -BeNullOrEmpty
    }

    It 'have a file for every fit' {
        $files = (Get-ChildItem "$PSScriptRoot/Pins/*.csv").BaseName
        $files | Sort-Object | Should -Be (@($Fits.Keys) + 'jobs' | Sort-Object)
    }
}
