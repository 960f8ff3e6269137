"""The script that datagen replaces: Hydra composes, startorch generates, numpy saves."""

import lean  # noqa: F401

# isort: split
import hydra
import numpy as np
import torch


@hydra.main(version_base=None, config_path="../workloads", config_name="sine")
def main(config):
    generator = hydra.utils.instantiate(config.generator, _convert_="all")
    rng = torch.Generator().manual_seed(0)
    np.save(config.output, generator.generate(config.seq_len, config.batch_size, rng).numpy())


main()
