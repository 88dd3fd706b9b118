# Data whose figures are easy to recognise in a file, and the means to look for them.

# Direct estimates end in .4321, and sample sizes in 77. Only the areas with a small sample lie above 7,000.
function Get-PlantedFit {
    $i = 0
    Import-AreaData "$PSScriptRoot/../../samples/census.csv" | ForEach-Object {
        $isSmall = $i % 10 -eq 3
        [pscustomobject] @{
            Area = $_.Area
            region = $_.region
            households = $_.households
            small = [int] $isSmall
            y = ($isSmall ? 7150 : 1000) + $i * 37 % 400 + 0.4321
            y_se = 60
            n = $isSmall ? 77 : 987677
        }
        $i++
    } | Invoke-FayHerriot 'y ~ small'
}

# Whatever in the text gives away a direct estimate, a sample size, or a figure of a small area to four decimals.
function Find-Planted([string] $Text) {
    [regex]::Matches($Text, '\d\.4321(?!\d)|987,?677|(?<![\d.])7,?[0-6]\d\d\.\d+').Value
}

# Writes the piped rows as a report, and returns all its text: the page, or every part of the workbook.
function Get-ReportText([string] $Name, [hashtable] $Options = @{}) {
    $file = $input | Export-SaeReport "TestDrive:/$Name" @Options -PassThru
    if ($file.Extension -eq '.html') { return [IO.File]::ReadAllText($file) }
    $archive = [IO.Compression.ZipFile]::OpenRead($file)
    try {
        -join $archive.Entries.ForEach({ [IO.StreamReader]::new($_.Open()).ReadToEnd() })
    }
    finally {
        $archive.Dispose()
    }
}

# Cases among the young and the old of 30 districts. The standard population is older than theirs.
function Get-CellCount {
    $i = 0
    Import-AreaData "$PSScriptRoot/../../samples/census.csv" | Select-Object -First 30 | ForEach-Object {
        $place = @{ Area = $_.Area; region = $_.region }
        [pscustomobject] ($place + @{ age = 'young'; cases = $i % 6; people = 8000; standard = 1 })
        [pscustomobject] ($place + @{ age = 'old'; cases = 3 + $i * 7 % 19; people = 2000; standard = 1 })
        $i++
    }
}
