# A corpus for pretraining a forecasting model: each row comes from one family, with parameters of
# its own. Scales differ widely, as they do in real corpora, so normalize each series to train.
#   datagen run conf/pretraining_mix.yaml num_batches=1000 output=corpus.parquet layout=series
batch_size: 64
seq_len: 1024

generator:
  _target_: datagen.Chooser
  generators:
    - weight: 5
      generator: { _target_: datagen.KernelSynth, max_kernels: 5 }

    # A seasonal shape of any period, on a trend that bends, with noise.
    - weight: 2
      generator:
        _target_: startorch.sequence.Add
        sequences:
          - _target_: datagen.RowPeriodic
            generator: { _target_: datagen.RedNoise, correlation: 0.85 }
            period: { _target_: startorch.tensor.RandLogUniform, low: 7, high: 200 }
          - _target_: datagen.PiecewiseTrend
            slopes: { _target_: startorch.sequence.RandNormal, std: 0.006 }
          - _target_: datagen.RedNoise
            std:
              _target_: startorch.sequence.Constant
              generator: { _target_: startorch.sequence.RandLogUniform, low: 0.03, high: 0.5 }

    # Mean reversion, from quick to nearly none, around a level that sometimes jumps.
    - weight: 1
      generator:
        _target_: datagen.OrnsteinUhlenbeck
        theta: { _target_: startorch.sequence.RandLogUniform, low: 0.005, high: 0.5 }
        sigma: 0.2
        mu:
          _target_: datagen.RegimeSwitch
          probability: 0.004
          generators:
            - &level
              _target_: startorch.sequence.Constant
              generator: { _target_: startorch.sequence.RandNormal, std: 2 }
            - *level
            - *level

    # Prices, whose volatility comes in clusters.
    - weight: 1
      generator:
        _target_: datagen.GeometricBrownianMotion
        initial: { _target_: startorch.sequence.RandLogUniform, low: 1, high: 100 }
        sigma:
          _target_: startorch.sequence.Exp
          generator: { _target_: datagen.RedNoise, mean: -4.5, std: 0.5, correlation: 0.98 }

    # Counts, often sparse, whose rate cycles.
    - weight: 1
      generator:
        _target_: startorch.sequence.Poisson
        rate:
          _target_: startorch.sequence.Exp
          generator:
            _target_: startorch.sequence.Add
            sequences:
              - _target_: datagen.PseudoPeriodic
                frequency:
                  _target_: startorch.sequence.Constant
                  generator: { _target_: startorch.sequence.RandLogUniform, low: 0.005, high: 0.15 }
                phase:
                  _target_: startorch.sequence.Constant
                  generator: { _target_: startorch.sequence.RandUniform, high: 6.283 }
                frequency_std: 0.002
              - _target_: startorch.sequence.Constant
                generator: { _target_: startorch.sequence.RandUniform, low: -2.5, high: 3 }
