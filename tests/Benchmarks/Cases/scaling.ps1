$small = Import-AreaData (Get-Table 10000)
$large = Import-AreaData (Get-Table 100000)
foreach ($model in $models.Keys) {
    $run = $models[$model]
    $memory = (Measure-Allocation { & $run $large }) / (Measure-Allocation { & $run $small })
    $many, $few = Measure-Median -Runs 9 { & $run $large }, { & $run $small }
    Write-Row "100,000 areas, $model" $many '10,000 areas' $few ('{0:0.0}× the memory allocated' -f $memory)
}
