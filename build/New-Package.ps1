# Packs the built module for a gallery. Compress-PSResource takes all that lies below the manifest, hence the staging.
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/Common.ps1"

Copy-Module "$Artifacts/staging/SaeTools"
$output = Reset-Folder "$Artifacts/packages"
Compress-PSResource -Path "$Artifacts/staging/SaeTools" -DestinationPath $output
"Packed $((Get-ChildItem -LiteralPath $output).FullName)"
