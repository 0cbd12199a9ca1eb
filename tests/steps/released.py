"""What release 1.0.0 made of each example and of `every_method`. The file was recorded with that release."""

import gzip
import json
from pathlib import Path

RELEASED = json.loads(gzip.decompress((Path(__file__).parent / "release-1.0.0.json.gz").read_bytes()))
