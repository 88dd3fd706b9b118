BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Long work' {
    It '<_> shows progress and stops within a second' -ForEach @(
        "Invoke-FayHerriot 'income ~ s(education) + s(age65)' | Get-BootstrapMse 1000000"
        "Select-SaeModel 'income ~ education + age65' -Screen None -Replicates 1000000"
    ) {
        $commands = "Import-Module '$Manifest'; Import-AreaData '$Samples/districts.csv' | $_"
        $shell = [powershell]::Create().AddScript($commands)
        $running = $shell.BeginInvoke()
        do {
            Start-Sleep -Milliseconds 50
            $progress = $shell.Streams.Progress.ReadAll() |
                Where-Object Activity -In 'Get-BootstrapMse', 'Select-SaeModel'
        } until ($progress -or $running.IsCompleted)

        (Measure-Command { $shell.Stop() }).TotalSeconds | Should -BeLessThan 1
        $shell.InvocationStateInfo.State | Should -Be Stopped
        $shell.Dispose()
    }
}

Describe 'The same results' {
    BeforeAll {
        $jobs = foreach ($response in 'income', 'poverty', 'rent') {
            "Import-Module '$Manifest'; " + $MainJob.Replace('income ~', "$response ~")
        }
        $serial = $jobs | ForEach-Object { Invoke-Expression $_ }

        $everyKernel = @"
`$districts = Import-AreaData '$Samples/districts.csv'
@(
    `$districts | Invoke-FayHerriot '$Model'
    `$districts | Invoke-FayHerriot 'poverty ~ education' -Transform Logit
    `$districts | Invoke-FayHerriot 'rent ~ s(education) + s(age65)'
    `$districts | Invoke-FayHerriot 'rent ~ age65 + mono(education)'
    `$districts | Invoke-LocalPolynomialFH '$Model'
    `$districts | Invoke-MissingBivariateFH '$Model', 'rent ~ education'
) | Get-BootstrapMse 20 | ConvertTo-Csv
"@
        $usualLines = Invoke-Expression $everyKernel
    }

    It 'come from ForEach-Object -Parallel' {
        $jobs | ForEach-Object -Parallel { Invoke-Expression $_ } | Sort-Object | Should -Be ($serial | Sort-Object)
    }

    It 'come from Start-Job' {
        $started = $jobs | ForEach-Object { Start-Job ([scriptblock]::Create($_)) }
        $started | Receive-Job -Wait -AutoRemoveJob | Sort-Object | Should -Be ($serial | Sort-Object)
    }

    It 'come to the last bit without hardware intrinsics' {
        $commands = "Import-Module '$Manifest'; [Runtime.Intrinsics.Vector128]::IsHardwareAccelerated; $everyKernel"
        $isAccelerated, $lines = Invoke-Child $commands @{ DOTNET_EnableHWIntrinsic = '0' }
        $isAccelerated | Should -Be 'False'
        $lines | Should -HaveCount (1 + 7 * $Districts.Count)
        $lines | Should -Be $usualLines
    }

    It 'come to the last bit where the only native code is for another platform' {
        Copy-Module "$TestDrive/SaeTools"
        Get-ChildItem "$TestDrive/SaeTools/bin/lib" -Directory | Rename-Item -NewName { "$($_.Name)-other" }
        $engine = '[AppDomain]::CurrentDomain.GetAssemblies().Location -like "*SaeTools.Engine.dll"'
        $lines = Invoke-Child "Import-Module '$TestDrive/SaeTools'; $everyKernel; $engine"
        $lines | Should -Be ($usualLines + (Join-Path $TestDrive SaeTools bin lib SaeTools.Engine.dll))
    }

    It 'come beside another CsvHelper: <Order>' -ForEach @(
        @{ Order = 'theirs', 'ours', 'theirs' }
        @{ Order = 'ours', 'theirs', 'forced' }
    ) {
        $neighbour = "$TestDrive/Neighbour.psd1"
        $theirLibrary = Convert-Path "$env:SAETOOLS_PACKAGES/csvhelper/33.1.0/lib/net8.0/CsvHelper.dll"
        New-ModuleManifest $neighbour -RequiredAssemblies $theirLibrary
        $reimport = "Import-Module '$Manifest' -Force"
        $steps = @{
            ours   = "Import-Module '$Manifest'; $MainJob"
            forced = "Remove-Module SaeTools; $reimport; $reimport; $MainJob"
            theirs = "Import-Module '$neighbour'; [CsvHelper.CsvParser].Assembly.GetName().Version.Major"
        }
        $expected = $Order.ForEach({ $_ -eq 'theirs' ? '33' : $serial[0] })
        Invoke-Child ($steps[$Order] -join '; ') | Should -Be $expected
    }
}

# Results are the same without these, so no other test would notice that one had stopped working.
Describe 'What only saves time' {
    It 'rehearses the main job to its end' {
        $private = [Reflection.BindingFlags] 'NonPublic, Static'
        $run = [SaeTools.AreaEstimate].Assembly.GetType('SaeTools.Rehearsal').GetMethod('Run', $private)
        $run.Invoke($null, $null) -gt 0 | Should -HaveCount 8
    }

    It "finds a record's members where they are kept" {
        $inPlace = [SaeTools.AreaEstimate].Assembly.GetType('SaeTools.Pipeline.OwnMembers').GetMethod('InPlace')
        $read = $inPlace.CreateDelegate([Func[psobject, Collections.Specialized.OrderedDictionary]])
        $read.Invoke([pscustomobject] @{ a = 1; b = 2 }).Keys | Should -Be 'a', 'b'
    }
}

Describe 'Native code' {
    It 'is loaded where the build has made it' {
        $platform = [Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier
        $native = Join-Path $Root bin lib "net$([Environment]::Version.Major).0-$platform" SaeTools.Engine.dll
        if (-not (Test-Path -LiteralPath $native)) { Set-ItResult -Skipped -Because 'this build has none' }
        [AppDomain]::CurrentDomain.GetAssemblies().Location | Should -Contain $native
        # Where the compiler cannot find a reference it compiles next to nothing, and reports no error.
        $portable = Get-Item "$Root/bin/lib/SaeTools.Engine.dll"
        (Get-Item $native).Length | Should -BeGreaterThan (1.5 * $portable.Length)
    }

    It 'is left out with a warning where its compiler cannot be restored' {
        $lib = (New-Item TestDrive:/lib -ItemType Directory).FullName
        Copy-Item "$Root/bin/lib/*.dll" $lib
        $empty = (New-Item TestDrive:/no-packages -ItemType Directory).FullName
        $commands = "`$WarningPreference = 'Continue'; & '$Root/build/Add-NativeCode.ps1' '$lib' 3>&1; 'went on'"
        $printed = Invoke-Child $commands @{ RestoreSources = $empty; NUGET_PACKAGES = $empty }

        $printed -match 'No native code' | Should -HaveCount 2
        $printed[-1] | Should -Be 'went on'
        Get-ChildItem $lib -Directory | Should -BeNullOrEmpty
    }
}

Describe 'The script for a scheduler' {
    BeforeAll {
        # The script runs as a scheduler would run it, and finds the module by auto-loading. Returns its exit code.
        function Invoke-Scheduled([string] $InputPath, [string] $Locale = 'en_US.UTF-8') {
            $arguments = "$Samples/Update-Estimates.ps1", $InputPath, "$TestDrive/out/estimates.csv"
            Use-Environment @{ PSModulePath = "$TestDrive/modules"; LC_ALL = $Locale } {
                $null = & $Pwsh @PwshArguments -File @arguments 2>&1
                $LASTEXITCODE
            }
        }

        Copy-Module "$TestDrive/modules/SaeTools"
        $null = New-Item TestDrive:/out -ItemType Directory
        $firstExit = Invoke-Scheduled "$Samples/districts.csv"
        $yesterday = (Get-FileHash TestDrive:/out/estimates.csv).Hash
    }

    It 'writes the same bytes on every run and in every locale' {
        $firstExit | Should -Be 0
        Import-Csv TestDrive:/out/estimates.csv | Should -HaveCount 120
        Remove-Item TestDrive:/out/estimates.csv
        Invoke-Scheduled "$Samples/districts.csv" de_DE.UTF-8 | Should -Be 0
        (Get-FileHash TestDrive:/out/estimates.csv).Hash | Should -Be $yesterday
    }

    It 'exits 1 on <Name> and leaves the old output alone' -ForEach @(
        @{ Name = 'a download that was cut short'; Damage = { $args[0].Substring(0, $args[0].IndexOf('Marsh') + 20) } }
        @{ Name = 'a missing covariate'; Damage = { $args[0] -replace ',[\d.]+\n\z', ",`n" } }
    ) {
        & $Damage (Get-Content -Raw "$Samples/districts.csv") | Set-Content TestDrive:/bad.csv
        Invoke-Scheduled "$TestDrive/bad.csv" | Should -Be 1
        (Get-ChildItem TestDrive:/out | Get-FileHash).Hash | Should -Be $yesterday
    }
}
