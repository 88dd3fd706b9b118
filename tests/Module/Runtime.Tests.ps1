BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Long work' {
    It '<_> shows progress and stops within a second' -ForEach @(
        "Invoke-FayHerriot 'income ~ s(education) + s(age65)' | Get-BootstrapMse 1000000"
        "Select-SaeModel 'income ~ education + age65' -Screen None -Replicates 1000000"
    ) {
        $shell = [powershell]::Create().AddScript("Import-Module '$Manifest'; Import-AreaData '$Samples/districts.csv' | $_")
        $running = $shell.BeginInvoke()
        while (-not $running.IsCompleted -and -not $shell.Streams.Progress.ReadAll().Where({ $_.Activity -in 'Get-BootstrapMse', 'Select-SaeModel' })) { Start-Sleep -Milliseconds 50 }
        (Measure-Command { $shell.Stop() }).TotalSeconds | Should -BeLessThan 1
        $shell.InvocationStateInfo.State | Should -Be Stopped
        $shell.Dispose()
    }
}

Describe 'The same results' {
    BeforeAll {
        $jobs = 'income', 'poverty', 'rent' | ForEach-Object { "Import-Module '$Manifest'; " + $MainJob.Replace('income ~', "$_ ~") }
        $serial = $jobs | ForEach-Object { Invoke-Expression $_ }
    }

    It 'come from ForEach-Object -Parallel' {
        $jobs | ForEach-Object -Parallel { Invoke-Expression $_ } | Sort-Object | Should -Be ($serial | Sort-Object)
    }

    It 'come from Start-Job' {
        $jobs | ForEach-Object { Start-Job ([scriptblock]::Create($_)) } | Receive-Job -Wait -AutoRemoveJob | Sort-Object | Should -Be ($serial | Sort-Object)
    }

    It 'come to the last bit without hardware intrinsics' {
        $commands = "Import-Module '$Manifest'; [Runtime.Intrinsics.Vector128]::IsHardwareAccelerated; `$d = Import-AreaData '$Samples/districts.csv'; " +
        "@(`$d | Invoke-FayHerriot '$Model'; `$d | Invoke-FayHerriot 'rent ~ s(education)'; `$d | Invoke-FayHerriot 'rent ~ age65 + mono(education)'; " +
        "`$d | Invoke-LocalPolynomialFH '$Model'; `$d | Invoke-MissingBivariateFH '$Model', 'rent ~ education') | Get-BootstrapMse 20 | ConvertTo-Csv"
        $accelerated, $plain = (Invoke-Child $commands), (Invoke-Child $commands @{ DOTNET_EnableHWIntrinsic = '0' })
        $plain[0], $plain.Count | Should -Be 'False', 722
        $plain[1..721] | Should -Be $accelerated[1..721]
    }

    It 'come beside another CsvHelper: <Order>' -ForEach @(
        @{ Order = 'theirs', 'ours', 'theirs' }, @{ Order = 'ours', 'theirs', 'forced' }
    ) {
        $neighbour = "$TestDrive/Neighbour.psd1"
        New-ModuleManifest $neighbour -RequiredAssemblies (Convert-Path "$env:SAETOOLS_PACKAGES/csvhelper/33.1.0/lib/net8.0/CsvHelper.dll")
        $steps = @{
            ours   = "Import-Module '$Manifest'; $MainJob"
            forced = "Remove-Module SaeTools; Import-Module '$Manifest' -Force; Import-Module '$Manifest' -Force; $MainJob"
            theirs = "Import-Module '$neighbour'; [CsvHelper.CsvParser].Assembly.GetName().Version.Major"
        }
        Invoke-Child ($steps[$Order] -join '; ') | Should -Be $Order.ForEach({ $_ -eq 'theirs' ? '33' : $serial[0] })
    }
}

Describe 'The script for a scheduler' {
    BeforeAll {
        # The script runs as a scheduler would run it, and finds the module by auto-loading.
        Copy-Module "$TestDrive/modules/SaeTools"
        function Invoke-Scheduled([string] $InputPath, [string] $Locale = 'en_US.UTF-8') {
            $null = Invoke-Child "& '$Pwsh' $($PwshArguments.ForEach({ "'$_'" })) -File '$Samples/Update-Estimates.ps1' '$InputPath' '$TestDrive/out/estimates.csv'; exit `$LASTEXITCODE" @{
                PSModulePath = "$TestDrive/modules"; LC_ALL = $Locale
            }
            $LASTEXITCODE
        }
        $null = New-Item TestDrive:/out -ItemType Directory
        $firstExit = Invoke-Scheduled "$Samples/districts.csv"
        $yesterday = (Get-FileHash TestDrive:/out/estimates.csv).Hash
    }

    It 'writes the same bytes on every run and in every locale' {
        Import-Csv TestDrive:/out/estimates.csv | Should -HaveCount 120
        Remove-Item TestDrive:/out/estimates.csv
        $firstExit, (Invoke-Scheduled "$Samples/districts.csv" de_DE.UTF-8) | Should -Be 0, 0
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

# Windows has no variable that moves a user's modules, and the tests must not touch the real ones.
Describe 'Installed, it auto-loads and runs outside the checkout' -Skip:$IsWindows {
    BeforeAll {
        $check = "Set-Location '$TestDrive'; $MainJob; `$base = (Get-Module SaeTools).ModuleBase; `$base.StartsWith(`$env:XDG_DATA_HOME); " +
        "Test-Path `$base/samples/districts.csv, `$base/THIRD-PARTY-NOTICES.md, `$base/src; (Get-Help about_SaeTools) -match 'FORMULAS'"
        $expected = (Invoke-Expression $MainJob), 'True', 'True', 'True', 'False', 'True'
    }

    It 'after Install-PSResource from a local repository' {
        $user = @{ HOME = "$TestDrive/gallery-user"; XDG_DATA_HOME = (New-Item "$TestDrive/gallery-user/.local/share" -ItemType Directory).FullName; PSModulePath = '' }
        Invoke-Child "& '$Root/build/New-Package.ps1'; Register-PSResourceRepository Local -Uri '$Artifacts/packages' -Trusted; Install-PSResource SaeTools -Repository Local" $user | Should -BeLike 'Packed *.nupkg'
        Invoke-Child $check $user | Should -Be $expected
    }

    It 'after a clone and build.ps1 Install' -Skip:(-not (Test-Path "$PSScriptRoot/../../.git")) {
        $user = @{ XDG_DATA_HOME = (New-Item "$TestDrive/clone-user" -ItemType Directory).FullName; PSModulePath = '' }
        # A repository of the files as they stand, so that uncommitted work is what is tested.
        git init --quiet --bare "$TestDrive/origin.git"
        git -C $Root --git-dir "$TestDrive/origin.git" --work-tree $Root add --all
        git -C $Root --git-dir "$TestDrive/origin.git" --work-tree $Root -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit --quiet --message snapshot
        git clone --quiet "file://$TestDrive/origin.git" "$TestDrive/clone"
        (Invoke-Child "& '$TestDrive/clone/build.ps1' Install" $user)[-1] | Should -BeLike 'Installed in *'
        Remove-Item "$TestDrive/clone" -Recurse -Force
        Invoke-Child $check $user | Should -Be $expected
    }
}
