# Packs the built module for a gallery. Compress-PSResource takes all that lies below the manifest, hence the staging.
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/Common.ps1"

if (-not (Get-Command Compress-PSResource -ErrorAction Ignore)) {
    throw 'Package needs PSResourceGet 1.1, which is later than the one in PowerShell 7.4. ' +
    "Run 'dotnet tool exec PowerShell -- ./build.ps1 Package', or 'Install-PSResource " +
    "Microsoft.PowerShell.PSResourceGet' first."
}

$staged = "$Artifacts/staging/SaeTools"
Copy-Module $staged
$output = Reset-Folder "$Artifacts/packages"
Compress-PSResource -Path $staged -DestinationPath $output
"Packed $((Get-ChildItem -LiteralPath $output).FullName)"
