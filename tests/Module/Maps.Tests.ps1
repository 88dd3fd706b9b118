BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Get-AreaNeighbor' -Tag Libraries {
    It 'lists each pair of the sample map both ways, as the sample list has them' {
        $found = Get-AreaNeighbor "$Samples/districts.geojson" | ForEach-Object { "$($_.Area),$($_.Neighbor)" }
        $found | Should -Be (Get-Content "$Samples/neighbors.csv" | Select-Object -Skip 1)
    }

    It 'takes a piped file, reads it zipped, and names the key that it chose' {
        $folder = New-Item TestDrive:/map -ItemType Directory
        Copy-Item "$Samples/districts.geojson" $folder
        [IO.Compression.ZipFile]::CreateFromDirectory($folder.FullName, "$TestDrive/map.zip")
        $output = Get-Item "$TestDrive/map.zip" | Get-AreaNeighbor -Verbose 4>&1
        $output[0].Message | Should -BeLike "*'district'*"
        $output[1].PSObject.Properties.Name | Should -Be 'Area', 'Neighbor'
    }

    It 'links more areas with -Snap, and loses no pair' {
        $plain = Get-AreaNeighbor "$Samples/districts.geojson" | ForEach-Object { "$($_.Area),$($_.Neighbor)" }
        $near = Get-AreaNeighbor "$Samples/districts.geojson" -Snap 0.2 -WarningAction SilentlyContinue |
            ForEach-Object { "$($_.Area),$($_.Neighbor)" }
        $near.Count | Should -BeGreaterThan $plain.Count
        $plain | Should -BeIn $near
    }

    It 'offers the properties when -MapKey names none' {
        { Get-AreaNeighbor "$Samples/districts.geojson" -MapKey code } |
            Should -Throw "*the map has 'district'*" -ErrorId 'ColumnNotFound,*'
    }
}
