"""The peer's side of one race of `cargo xtask bench`: `worker.py WORKLOAD FOLDER STRIDE`.

It does the job once for each line on standard input, and replies with its best CPU seconds so far
and its peak bytes. At the end of the input it writes its answer to a file.
"""

import sys
from pathlib import Path

import numpy as np

from jobs import JOBS, Race


def main() -> None:
    name, folder, stride = sys.argv[1], Path(sys.argv[2]), int(sys.argv[3])
    race = Race(np.fromfile(folder / "input")[::stride], folder)
    answer = np.empty(0)
    for _ in sys.stdin:
        del answer
        answer = np.asarray(JOBS[name](race), dtype=np.float64)
        print(race.best_seconds, race.peak_bytes, flush=True)
    answer.tofile(folder / "peer")


if __name__ == "__main__":
    main()
