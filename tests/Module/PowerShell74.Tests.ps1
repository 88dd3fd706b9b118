# The module claims PowerShell 7.4, on .NET 8, while the SDK brings a later one. tests/PowerShell74 is such a host.
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $folder = Join-Path $Artifacts PowerShell74
    $null = Invoke-Dotnet build "$Root/tests/PowerShell74" --configuration Release --output $folder --verbosity quiet

    function Invoke-Oldest([string] $Commands) {
        $builtInModules = Join-Path $folder runtimes ($IsWindows ? 'win' : 'unix') lib net8.0 Modules
        $shell = "$folder/PowerShell74", '-NoProfile', '-NonInteractive'
        Invoke-Child $Commands @{ PSModulePath = $builtInModules } $shell
    }
}

Describe 'On PowerShell 7.4' {
    It 'the main job gives the same bytes' {
        $commands = '$PSVersionTable.PSVersion.ToString(); [Environment]::Version.Major; ' +
        "Import-Module '$Manifest'; $MainJob"
        $powerShell, $dotNet, $estimates = Invoke-Oldest $commands

        $powerShell | Should -BeLike '7.4.*'
        $dotNet | Should -Be '8'
        $estimates | Should -Be (Invoke-Expression $MainJob)
    }

    # A library that asks for a later System.Text.Json than .NET 8's would fail only when a user first reached it.
    It 'every library loads in the private context, with all that it references' {
        $commands = {
            $context = [Runtime.Loader.AssemblyLoadContext]::All | Where-Object Name -EQ SaeTools.Engine
            foreach ($file in Get-ChildItem "$((Get-Module SaeTools).ModuleBase)/bin/lib/*.dll") {
                $library = $context.LoadFromAssemblyName($file.BaseName)
                $null = $library.GetReferencedAssemblies().ForEach({ $context.LoadFromAssemblyName($_) })
                $null = $library.GetTypes()
                if ($library -in $context.Assemblies) { $file.Name }
            }
        }
        Invoke-Oldest "Import-Module '$Manifest'; $commands" | Should -Be (Get-ChildItem "$Root/bin/lib/*.dll").Name
    }

    It 'the tests tagged <_> pass' -ForEach 'Examples', 'Libraries' {
        $pester = Join-Path (Get-Module Pester).ModuleBase Pester.psd1
        $commands = "Import-Module '$pester'; " +
        "`$result = Invoke-Pester -Path '$PSScriptRoot' -TagFilter $_ -PassThru; " +
        '"$($result.Result) $($result.PassedCount)"'
        $printed = Invoke-Oldest $commands
        $printed[-1] | Should -Match '^Passed [1-9]' -Because ($printed -join "`n")
    }

    It 'Package says what it needs' {
        Invoke-Oldest "try { & '$Root/build/New-Package.ps1' } catch { `$_.Exception.Message }" |
            Should -BeLike 'Package needs PSResourceGet 1.1*'
    }
}
