# Hourly demand of 200 stores in three regions of France, in local time. The last week is the test.
#   datagen run conf/store_demand.yaml -m part=train,test +preset=nixtla 'output=${part}.parquet'
#   datagen run conf/store_demand.yaml -m part=train,test +preset=gluonts 'output=${part}.arrow'
batch_size: 200
# Ten weeks, less the hour that daylight saving takes.
seq_len: 1679
start: "2024-03-04T00:00[Europe/Paris]"
freq: h

part: all
parts:
  all: { _target_: batchtensor.nested.slice_along_seq }
  train: { _target_: batchtensor.nested.slice_along_seq, stop: -168 }
  test: { _target_: batchtensor.nested.slice_along_seq, start: -168 }

generator:
  _target_: datagen.Formula
  fields:
    region: per_series(randint(0, 3))
    holiday: { _target_: datagen.Holidays, country: FR }
    # A few days, about once in three weeks.
    promotion:
      _target_: datagen.RegimeSwitch
      generators: [0, 1]
      transition: [[0.998, 0.002], [0.015, 0.985]]
      initial: 0
    _size: per_series(lognormal(3, 0.4)) * (1 + 0.25 * region)
    _day:
      _target_: datagen.DailySeasonality
      profile: { 4: 0.05, 8: 0.5, 12: 1, 15: 0.7, 18: 1.2, 22: 0.2 }
    _week: 1.4 if weekday == 5 else 1
    data: poisson(_size * _day * _week * (1 + 0.6 * promotion) * (1 - 0.7 * holiday))

transforms:
  # Each store has been open for four weeks at least.
  - _target_: datagen.transformer.Lengths
    length: { _target_: startorch.sequence.RandInt, low: 672, high: "${seq_len}" }
    align: end
  - ${parts.${part}}

# A preset renames `series` and `data`. GluonTS also has its own names for the other fields.
layout: long
gluonts: { covariate: feat_dynamic_real, category: feat_static_cat }
columns:
  series: { name: store, format: "store_{:03d}" }
  data: demand
  holiday: ${oc.select:${layout}.covariate,holiday}
  promotion: ${oc.select:${layout}.covariate,promotion}
  region: { name: "${oc.select:${layout}.category,region}", labels: [north, west, south] }
