# A corpus for pretraining a forecaster: each row comes from a model of its own. Scales differ
# widely, as they do in real corpora, so normalize each series to train.
# See docs/guides/pretraining.md.
#   datagen run conf/pretraining.yaml num_batches=1000 output=corpus.parquet layout=series
batch_size: 64
seq_len: 512

generator:
  _target_: datagen.Formula
  fields:
    _model:
      _target_: datagen.Chooser
      generators:
        - { weight: 66, generator: { _target_: datagen.TrendSeasonPrior } }
        - { weight: 14, generator: { _target_: datagen.ETSPrior } }
        - { weight: 11, generator: { _target_: datagen.SARIMAPrior } }
        - { weight: 3, generator: _causal }
        - { weight: 3, generator: _spikes + _noise }
        - { weight: 3, generator: _steps + _noise }
    _causal:
      _target_: datagen.CausalPrior
      feature_size: 1
      source: { _target_: datagen.RedNoise, correlation: 0.95 }
      hidden: 1
    _spikes: { _target_: datagen.SpikePrior }
    _steps: { _target_: datagen.StepPrior }
    _noise: normal(0, 1) * per_series(loguniform(0.005, 0.3))

    _warped: { _target_: datagen.TimeWarp, generator: _model, probability: 0.03 }
    _damped: { _target_: datagen.Damping, generator: _warped, probability: 0.03 }
    _censored: { _target_: datagen.Censoring, generator: _damped, probability: 0.03 }

    # Some rows are counts, often sparse, whose size follows the model. The rest get units and a level.
    _height: (_censored - min(_censored)) / (max(_censored) - min(_censored) + 0.01)
    _demand: (0.1 + _height) * per_series(loguniform(0.5, 30))
    _counts: floor(_demand * exponential(1))
    _measured: (_censored + per_series(loguniform(1, 300))) * per_series(loguniform(0.01, 1000))
    data: _counts if per_series(bernoulli(0.04)) else _measured
