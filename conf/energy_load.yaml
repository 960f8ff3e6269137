# Hourly electricity load of homes, with morning and evening peaks, quieter weekends, and the
# heating and cooling that the temperature drives.
_target_: datagen.Formula
batch_size: 16
seq_len: 1344
start: "2024-01-01"
freq: h
fields:
  _weather: { _target_: datagen.RedNoise, std: 3, correlation: 0.98 }
  _climate: 12 - 10 * cos(2 * pi * (dayofyear - 15) / 365) + 4 * cos(2 * pi * (hour - 15) / 24)
  temperature: _climate + _weather
  _peaks: 30 * exp(-(hour - 8) ** 2 / 4) + 45 * exp(-(hour - 19) ** 2 / 8)
  _habits: (70 + _peaks) * (0.88 if weekday >= 5 else 1)
  load: per_series(lognormal(0, 0.3)) * normal(_habits + 2 * abs(temperature - 18), 3)
