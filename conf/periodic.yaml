# A time series of two fields, which both repeat every `period` steps.
batch_size: 8
seq_len: 96
period: 24

generator:
  _target_: startorch.periodic.timeseries.Repeat
  generator:
    _target_: startorch.timeseries.SequenceTimeSeries
    generators:
      load: { _target_: startorch.sequence.RandWienerProcess }
      visits: { _target_: startorch.sequence.RandPoisson, rate: 4.0 }
