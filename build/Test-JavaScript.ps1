# Runs ESLint on the reports' scripts and their tests.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"

if (-not (Get-Command npm -ErrorAction Ignore)) { throw "The linter of the reports' scripts needs Node.js and npm." }
Restore-NodePackage
Push-Location -LiteralPath $Root
try {
    node node_modules/eslint/bin/eslint.js --max-warnings 0 .
    if ($LASTEXITCODE) { throw 'ESLint found the faults listed above.' }
}
finally {
    Pop-Location
}
'ESLint found nothing.'
