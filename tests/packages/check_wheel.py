"""Holds a wheel against its name and RECORD, and prints the first bytes of its native files."""

import base64
import csv
import email
import hashlib
import json
import sys
import zipfile
from pathlib import Path

path = Path(sys.argv[1])
name, version, tag = path.stem.split("-", 2)
info = f"{name}-{version}.dist-info"
starts = []
with zipfile.ZipFile(path) as wheel:
    assert email.message_from_bytes(wheel.read(f"{info}/WHEEL"))["Tag"] == tag
    metadata = email.message_from_bytes(wheel.read(f"{info}/METADATA"))
    assert (metadata["Name"], metadata["Version"]) == (name, version)
    assert metadata.get_all("Requires-Dist") == ["numpy>=1.22"]
    record = list(csv.reader(wheel.read(f"{info}/RECORD").decode().splitlines()))
    assert sorted(row[0] for row in record) == sorted(wheel.namelist())
    assert {"datagen/py.typed", f"{info}/NOTICES.txt"} <= set(wheel.namelist())
    for file, checksum, size in record[:-1]:
        content = wheel.read(file)
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest())
        assert (checksum, int(size)) == (f"sha256={digest.decode()[:-1]}", len(content))
        if file.endswith(("libexec/datagen/datagen", ".so.1", ".dylib")):
            starts.append(content[:20].hex())
print(json.dumps(starts))
