# @package _global_
# A row a series, with a list column for each field, for datasets.load_dataset.
layout: series
columns: { series: { name: id } }

# For stdout or no output. For a path this is null, so that its extension picks the format.
format: ${oc.select:format_by_output.${oc.select:output,null}}
# It refers to itself, so that beside a root _target_ it counts as a variable even if format is set.
format_by_output: { None: parquet, "-": "${format_by_output.None}" }
