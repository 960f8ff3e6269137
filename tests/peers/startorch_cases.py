"""Prints what startorch makes of random configs, a JSON line a case.

startorch_cases.py laws SEED      samples of a few places of a batch, for every target
startorch_cases.py refusals SEED  whether it takes each of some odd values of every parameter
"""

import json
import logging
import sys
import warnings

import torch
from objectory import factory
from startorch_configs import ROWS, STATES, TARGETS, Grammar, short, signatures

BATCHES = 300
# Long rows take other paths through recurrences and waves.
STEPS = [1, 6, 6, 9, 140]
ODD_VALUES = [-1, 0, -0.5, 1.5, 1000, "text", None, []]
# What stands for NaN, infinity and minus infinity, here and in the test.
NOT_FINITE = (3e100, 1e100, -1e100)
TENSORS = ("data", "centers", "transition", "weights")


def run_keys(kind, steps):
    if kind == "tensor":
        return {"size": [ROWS, 3]}
    if kind == "transition":
        return {"n": STATES}
    if kind == "example":
        return {"batch_size": ROWS}
    return {"batch_size": ROWS, "seq_len": steps} | ({"period": 4} if "periodic" in kind else {})


def prepared(value, key=None):
    """The config with tensors and dtypes, where YAML has lists and names."""
    if key == "dtype" and isinstance(value, str):
        return getattr(torch, value)
    if isinstance(value, dict):
        return {k: prepared(v, key if key == "data" else k) for k, v in value.items()}
    if isinstance(value, list):
        return torch.tensor(value) if key in TENSORS else [prepared(item) for item in value]
    return value


def batches(keys, config, count):
    """Each field as `[count, ...]`, or None where startorch fails or changes a shape or dtype."""
    try:
        # Built anew for each batch where it holds data, which startorch's arithmetic writes into.
        holds_data = "Vanilla" in json.dumps(config)
        generator, made = factory(**prepared(config)), []
        for _ in range(count):
            generator = factory(**prepared(config)) if holds_data else generator
            batch = generator.generate(**keys)
            made.append(batch if isinstance(batch, dict) else {"data": batch})
        kinds = {str([(k, x.shape, x.dtype) for k, x in batch.items()]) for batch in made}
        if len(kinds) > 1 or not made[0]:
            return None
        return {name: torch.stack([batch[name] for batch in made]) for name in made[0]}
    except Exception:  # noqa: BLE001 (a peer may refuse with any error)
        return None


def drops_keys(config):
    """Whether the config may merge series of different fields, of which startorch loses some."""
    text = json.dumps(config)
    return "Merge" in text and any(word in text for word in ("Keys", "result", "Vanilla"))


def is_sound(keys, fields):
    """Not so where torch has broadcast one field's rows against another's steps, or gone astray."""
    lead = keys.get("size") or [keys[key] for key in ("n", "batch_size", "seq_len") if key in keys]
    return fields and all(
        list(x.shape[1 : 1 + len(lead)]) == lead
        and x.numel()
        and x.double().nan_to_num(0, 0, 0).abs().max() < 2**50
        for x in fields.values()
    )


def sample(x, random):
    """Two neighbouring places of the first row, one of them in the second row, and the last."""
    flat, width = x.flatten(1).double(), x[0, 0].numel()
    place = random.randrange(width)
    places = [(place + 1) % width, place, place + width, flat.shape[1] - 1]
    return {
        "shape": list(x.shape[1:]),
        "dtype": str(x.dtype).removeprefix("torch."),
        "places": places,
        "values": flat[:, places].T.nan_to_num(*NOT_FINITE).tolist(),
    }


def working(grammar, entry, name, depth, count):
    """A config for the target that startorch runs, with its kind, run keys and batches."""
    for attempt in range(400):
        kind, config = grammar.run(entry, name, depth if attempt < 200 else 1)
        keys = run_keys(kind, grammar.random.choice(STEPS))
        if not drops_keys(config) and is_sound(keys, batches(keys, config, 2)):
            fields = batches(keys, config, count)
            if is_sound(keys, fields):
                return kind, keys, config, fields
    raise RuntimeError(f"startorch runs no config of {entry['defined_as']} {name}")


def laws(grammar, entry, name):
    _, keys, config, fields = working(grammar, entry, name, grammar.random.randint(1, 3), BATCHES)
    samples = {field: sample(x, grammar.random) for field, x in fields.items()}
    # A cache's batches are all alike, which leaves only its shapes to compare.
    if short(entry) == "Cache":
        samples = {field: {**each, "places": []} for field, each in samples.items()}
    yield {"config": {"generator": config, **keys, "num_batches": BATCHES}, "fields": samples}


def refusals(grammar, entry, name):
    kind, keys, config, _ = working(grammar, entry, name, 1, 20)
    own = config if kind == entry["kind"] else config["transformer"]
    for key in signatures(entry)[name]:
        before = dict(own)
        given = before.get(key)
        takes_sequence = isinstance(given, dict) and ".sequence." in given.get("_target_", "")
        for value in ODD_VALUES:
            own[key] = value
            fields = batches(keys, config, 5)
            if (
                fields is None
                or is_sound(keys, fields)
                and all(x.isfinite().all() for x in fields.values())
            ):
                run = {"generator": config, **keys, "num_batches": 5}
                yield {
                    "config": run,
                    "target": short(entry),
                    "key": key,
                    "value": value,
                    "runs": bool(fields),
                    "takesSequence": takes_sequence,
                }
        own.clear()
        own.update(before)


def main(mode, seed):
    warnings.simplefilter("ignore")
    logging.disable()
    torch.set_num_threads(1)
    torch.manual_seed(int(seed))
    grammar, cases = Grammar(int(seed)), {"laws": laws, "refusals": refusals}[mode]
    for entry in TARGETS:
        for name in signatures(entry):
            for case in cases(grammar, entry, name):
                # The config is text, so that 2 and 2.0 stay apart.
                print(json.dumps({**case, "config": json.dumps(case["config"])}))


if __name__ == "__main__":
    main(*sys.argv[1:])
