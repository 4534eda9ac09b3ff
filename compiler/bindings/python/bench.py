"""Times a policy on a request of about 1 KB, beside `json.dumps` of that request. Install a release build first."""

import json
import time
import timeit
from collections.abc import Callable
from pathlib import Path

import soft_lang

POLICIES = Path(__file__).resolve().parents[3] / "tests" / "programs" / "policies"
CALLS = 5_000


def microseconds(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, timer=time.process_time, number=CALLS, repeat=9)) / CALLS * 1e6


def main() -> None:
    rule = soft_lang.load(POLICIES / "allowed_repos.soft")
    request = json.loads((POLICIES / "allowed_repos.2.json").read_text(encoding="utf-8"))
    dumps = microseconds(lambda: json.dumps(request))
    run = microseconds(lambda: rule.run("main", request))
    print(f"{len(json.dumps(request))} bytes: json.dumps {dumps:.1f} µs, run {run:.1f} µs, ratio {run / dumps:.2f}")


if __name__ == "__main__":
    main()
