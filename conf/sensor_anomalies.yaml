# A week of three temperature sensors on each of 32 machines, with labelled faults to score a
# detector on. `clean` is the same data without the faults.
#   datagen run conf/sensor_anomalies.yaml output=sensors.parquet fault_rate=0.1
batch_size: 32
seq_len: 1008
start: "2024-01-01"
freq: 10min

# The chance of each kind of fault in a week.
fault_rate: 0.4

generator:
  _target_: datagen.Anomalies
  generator:
    _target_: startorch.sequence.Add
    sequences:
      # Each machine warms up for the working day, and each sensor has a level of its own.
      - _target_: datagen.DailySeasonality
        profile: { 0: 0, 5: -0.1, 9: 0.8, 12.5: 0.6, 15: 1, 20: 0.2 }
        amplitude:
          _target_: startorch.sequence.Constant
          generator: { _target_: startorch.sequence.RandUniform, low: 5, high: 9 }
        offset:
          _target_: startorch.sequence.Constant
          generator: { _target_: startorch.sequence.RandNormal, mean: 55, std: 6, feature_size: 3 }
        feature_size: 3
      # The load wanders, and the sensors feel it together.
      - _target_: datagen.CorrelatedChannels
        generator: { _target_: datagen.RedNoise, std: 0.8, correlation: 0.97 }
        correlation: 0.85
        channels: 3
      - { _target_: startorch.sequence.RandNormal, std: 0.15, feature_size: 3 }
  anomalies:
    # A spike, a stuck reading, a drifting calibration and a loose contact, each in one sensor.
    - kind: extremum
      probability: ${fault_rate}
      channel: &any_sensor { _target_: startorch.sequence.RandInt, low: 0, high: 3 }
    - kind: platform
      length: &hours { _target_: startorch.sequence.RandInt, low: 24, high: 72 }
      probability: ${fault_rate}
      channel: *any_sensor
    - { kind: trend, length: *hours, probability: "${fault_rate}", channel: *any_sensor }
    - kind: variance
      length: *hours
      variance: 2
      probability: ${fault_rate}
      channel: *any_sensor
    # The machine overheats, and every sensor sees it.
    - { kind: mean, length: 36, offset: 8, ramp: 12, probability: "${fault_rate}" }

# The logger keeps one decimal, and drops out now and then.
transforms:
  - { _target_: datagen.transformer.Quantize, step: 0.1, keys: [value, clean] }
  - _target_: datagen.transformer.MissingGaps
    probability: 0.001
    length: 12
    together: true
    keys: [value]
