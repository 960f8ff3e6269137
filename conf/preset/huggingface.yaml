# @package _global_
# A row a series, with a list column for each field, for datasets.load_dataset.
format: parquet
layout: series
columns: { series: id }
