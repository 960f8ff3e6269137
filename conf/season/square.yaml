defaults: [sine, _self_]

_target_: datagen.SquareWave
