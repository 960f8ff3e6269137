# Three years of daily unit sales for 100 products, from slow movers to best sellers, with the
# promotions that drove them. `demand` is the true mean: the best that a forecaster can do.
#   datagen run conf/retail_demand.yaml output=sales.csv promotion_lift=2.5
batch_size: 100
seq_len: 1096
start: "2022-01-01"
freq: D

# What a promotion multiplies demand by.
promotion_lift: 1.8

generator:
  _target_: startorch.timeseries.SequenceTimeSeries
  generators:
    # About one week in ten.
    promotion:
      _target_: datagen.RegimeSwitch
      generators:
        - { _target_: startorch.sequence.Full, value: 0 }
        - { _target_: startorch.sequence.Full, value: 1 }
      transition: [[0.985, 0.015], [0.14, 0.86]]
      initial: 0
    demand:
      _target_: startorch.sequence.Mul
      sequences:
        # Units a day, growing or fading in a few phases, with spells of good and bad trade.
        - _target_: startorch.sequence.Exp
          generator:
            _target_: startorch.sequence.Add
            sequences:
              - _target_: datagen.PiecewiseTrend
                intercept:
                  _target_: startorch.sequence.Constant
                  generator: { _target_: startorch.sequence.RandNormal, mean: 2.5, std: 1.3 }
                slopes: { _target_: startorch.sequence.RandNormal, mean: 0.0001, std: 0.0007 }
                changepoints: 3
              - { _target_: datagen.RedNoise, std: 0.08, correlation: 0.9 }
        - _target_: datagen.WeeklySeasonality
          profile: { mon: -0.2, tue: -0.25, wed: -0.15, thu: -0.05, fri: 0.2, sat: 0.45, sun: 0 }
          offset: 1
          amplitude: &strength
            _target_: startorch.sequence.Constant
            generator: { _target_: startorch.sequence.RandUniform, low: 0.3, high: 1.1 }
        - _target_: datagen.YearlySeasonality
          profile:
            01-20: -0.3
            04-15: 0
            07-15: 0.1
            09-15: -0.1
            11-15: 0.1
            12-22: 1.2
            12-26: -0.2
          offset: 1
          amplitude: *strength

transforms:
  - _target_: startorch.transformer.LookupTable
    weights: [1.0, "${promotion_lift}"]
    index: promotion
    output: lift
  - { _target_: startorch.transformer.Mul, inputs: [demand, lift], output: demand, exist_ok: true }
  - { _target_: startorch.transformer.Poisson, rate: demand, output: sales }
  - { _target_: startorch.transformer.SelectKeys, keys: [sales, promotion, demand] }
